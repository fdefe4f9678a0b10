using System.Collections.Concurrent;
using System.Diagnostics;

namespace Aftershock.Support;

/// <summary>A process whose output is collected line by line, and which is killed when disposed.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();

    public ChildProcess(string program, IEnumerable<string> arguments, IDictionary<string, string> environment = null, string folder = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public string Output => string.Join('\n', _output);

    public string Errors => string.Join('\n', _errors);

    public bool HasExited => _process.HasExited;

    /// <summary>The program as built in this configuration.</summary>
    public static ChildProcess Aftershock(IEnumerable<string> arguments, IDictionary<string, string> environment = null)
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;
        var program = Path.Combine(Needs.Repository, "src", "Host", "bin", configuration, "net10.0", "aftershock.dll");
        return new ChildProcess("dotnet", [program, .. arguments], environment);
    }

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
        return _process.ExitCode;
    }

    /// <summary>The most memory that the process has held, or zero once it has ended.</summary>
    public long PeakBytes()
    {
        try
        {
            _process.Refresh();
            return _process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    public async Task SignalAsync(string name)
    {
        using var kill = new ChildProcess(Needs.Program("kill"), ["-s", name, $"{Id}"]);
        await kill.ExitCodeAsync();
    }

    /// <summary>By SIGKILL.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
