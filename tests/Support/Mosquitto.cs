namespace Aftershock.Support;

/// <summary>A real mosquitto broker on a free loopback port.</summary>
public sealed class Mosquitto : IDisposable
{
    private readonly string _program = Needs.Program("mosquitto");
    private readonly TempFolder _folder = new();
    private ChildProcess _process;

    public int Port { get; } = LoopbackServer.FreePort();

    public Uri Url => new($"mqtt://127.0.0.1:{Port}");

    /// <summary>More lines for its configuration.</summary>
    public string Settings { get; init; } = "";

    /// <summary>Whether sessions and their messages outlast a <see cref="RestartAsync"/>.</summary>
    public bool IsPersistent { get; init; }

    public async Task RestartAsync(TimeSpan pause)
    {
        await _process.SignalAsync("TERM");
        await _process.ExitCodeAsync();
        Stop();
        await Task.Delay(pause);
        await StartAsync();
    }

    public async Task StartAsync()
    {
        var persistence = IsPersistent ? $"persistence true\npersistence_location {_folder.Path}/\n" : "";
        var settings = _folder.Write(
            "mosquitto.conf",
            $"user {Environment.UserName}\nlistener {Port} 127.0.0.1\n"
                + $"allow_anonymous true\nmax_queued_messages 0\n{persistence}{Settings}");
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
