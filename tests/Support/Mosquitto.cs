namespace Aftershock.Support;

/// <summary>A real mosquitto broker on a free loopback port.</summary>
public sealed class Mosquitto : IDisposable
{
    private readonly string _program = Needs.Program("mosquitto");
    private readonly TempFolder _folder = new();
    private ChildProcess _process;

    public int Port { get; } = LoopbackServer.FreePort();

    public Uri Url => new($"mqtt://127.0.0.1:{Port}");

    public async Task StartAsync()
    {
        var settings = _folder.Write("mosquitto.conf", $"listener {Port} 127.0.0.1\nallow_anonymous true\nmax_queued_messages 0\n");
        _process = new ChildProcess(_program, ["-c", settings]);
        await Expect.Eventually(() => _process.Errors.Contains(" running", StringComparison.Ordinal), "mosquitto to start");
    }

    public void Stop()
    {
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Stop();
        _folder.Dispose();
    }
}
