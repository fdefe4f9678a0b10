using System.Text.RegularExpressions;

namespace Aftershock.EndToEnd.Tests;

/// <summary>
/// Types each sh block of the tutorial into Bash, and compares what it prints with the text block that follows. The test differs from a
/// reader in two ways: it uses the build that the other tests use, and its monitor listens on free ports.
/// </summary>
public sealed partial class TutorialTests : IDisposable
{
    private const string UsualHttp = "http://127.0.0.1:8080";
    private const string UsualMqtt = "mqtt://127.0.0.1:1883";

    private readonly TempFolder _folder = new();
    private readonly string _bash = Needs.Program("bash");
    private string _alias;
    private ChildProcess _monitor;
    private string _http;
    private string _mqtt;

    public void Dispose()
    {
        _monitor?.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Every_command_of_the_tutorial_prints_what_the_page_shows()
    {
        Needs.Program("curl");
        var page = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "tutorial.md"));
        var steps = Step().Matches(page).Select(x => (Command: x.Groups["command"].Value, Shown: x.Groups["shown"].Value)).ToList();
        Assert.Equal(Regex.Count(page, "^```.", RegexOptions.Multiline), steps.Count + steps.Count(step => step.Shown.Length > 0));

        // The first step builds the program and gives it its name.
        _alias = steps[0].Command.Split('\n').Single(line => line.StartsWith("alias ", StringComparison.Ordinal))
            .Replace("$PWD", Needs.Repository)
            .Replace("/bin/Release/", $"/bin/{new DirectoryInfo(AppContext.BaseDirectory).Parent.Name}/");
        foreach (var (command, shown) in steps.Skip(1))
        {
            if (command.StartsWith("curl ", StringComparison.Ordinal))
            {
                await CallMonitorAsync(command, shown);
                continue;
            }

            // Any other command is typed in the first terminal, after Ctrl-C.
            await StopMonitorAsync();
            var output = command.Split(' ') is ["aftershock", "demo" or "run", ..]
                ? await StartMonitorAsync(command)
                : await RunAsync(command);
            Assert.Matches(Pattern(shown), output);
        }

        await StopMonitorAsync();
    }

    /// <summary>In the page, "..." stands for any text. The width of a table's columns does not matter.</summary>
    private static Regex Pattern(string shown)
    {
        var parts = shown.Split("...").Select(part => string.Join(@"\s+", Regex.Split(part.Trim(), @"\s+").Select(Regex.Escape)));
        return new Regex(string.Join(".*", parts), RegexOptions.Singleline | RegexOptions.NonBacktracking);
    }

    [GeneratedRegex(@"```sh\n(?<command>.*?)\n```(\s*```text\n(?<shown>.*?)\n```)?", RegexOptions.Singleline)]
    private static partial Regex Step();

    [GeneratedRegex(@"(?<http>http://[\d.:]+) .*(?<mqtt>mqtt://[\d.]+:\d+)")]
    private static partial Regex Addresses();

    private ChildProcess Start(string alias, string command) =>
        new(_bash, ["-e", "-O", "expand_aliases", "-c", $"{alias}\n{command}"], folder: _folder.Path);

    private async Task<string> RunAsync(string command)
    {
        using var shell = Start(_alias, command);
        Assert.True(await shell.ExitCodeAsync() == 0, $"{command}\n{shell.Errors}");
        return shell.Output;
    }

    private async Task<string> StartMonitorAsync(string command)
    {
        // With exec, the program takes the place of the shell, and so it receives the signal to stop.
        _monitor = Start(_alias.Replace("\"dotnet ", "\"exec dotnet "), $"{command} --urls http://127.0.0.1:0 --mqtt-port 0");
        await Expect.Eventually(() => _monitor.HasExited || Addresses().IsMatch(_monitor.Output), "the monitor to start");
        Assert.False(_monitor.HasExited, _monitor.Errors);
        var addresses = Addresses().Match(_monitor.Output);
        _http = addresses.Groups["http"].Value;
        _mqtt = addresses.Groups["mqtt"].Value;
        return _monitor.Output.Replace(_http, UsualHttp).Replace(_mqtt, UsualMqtt);
    }

    private async Task CallMonitorAsync(string command, string shown)
    {
        Assert.NotNull(_monitor);
        var call = command.Replace(UsualHttp, _http).Replace(UsualMqtt, _mqtt);

        // The test types faster than a reader, so the monitor may still be working on the last report.
        var pattern = Pattern(shown);
        await Expect.Eventually(async () => pattern.IsMatch(await RunAsync(call)), $"{command} to print {shown}", everyMs: 200);
    }

    private async Task StopMonitorAsync()
    {
        using var monitor = _monitor;
        _monitor = null;
        if (monitor is not null)
        {
            // A process started in the background inherits SIGINT ignored. The program treats both signals alike.
            await monitor.SignalAsync("TERM");
            Assert.True(await monitor.ExitCodeAsync() == 0, monitor.Errors);
        }
    }
}
