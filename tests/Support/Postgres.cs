using Xunit;

namespace Aftershock.Support;

/// <summary>A real PostgreSQL server on a free loopback port. It refuses to run as root, so root runs it as the user postgres.</summary>
public sealed class Postgres : IAsyncDisposable
{
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"aftershock-postgres-{Guid.NewGuid():N}");
    private readonly int _port = LoopbackServer.FreePort();
    private readonly SemaphoreSlim _turn = new(1);
    private int _databases;

    /// <summary>Starts the server the first time, so that a test run that needs none has none.</summary>
    /// <returns>The address of a new, empty database.</returns>
    public async Task<string> NewDatabaseAsync()
    {
        await _turn.WaitAsync();
        try
        {
            if (!Directory.Exists(_folder))
            {
                await RunAsync("initdb", "--pgdata", _folder, "--username", "test", "--auth", "trust", "--encoding", "UTF8", "--no-sync");
                await ControlAsync("start");
            }

            await RunAsync("createdb", "--host", "127.0.0.1", "--port", $"{_port}", "--username", "test", $"d{++_databases}");
            return $"postgres://test@127.0.0.1:{_port}/d{_databases}";
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>"start", or "stop", which is as abrupt as a power cut.</summary>
    public Task ControlAsync(string action) => RunAsync(
        "pg_ctl", action, "--pgdata", _folder, "--mode", "immediate", "--log", Path.Combine(_folder, "log"), "--wait",
        "--options", $"-p {_port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''");

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_folder, "postmaster.pid")))
        {
            await ControlAsync("stop");
        }

        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }

        _turn.Dispose();
    }

    private static async Task RunAsync(string program, params string[] arguments)
    {
        var path = Needs.Program(program);
        using var process = Environment.IsPrivilegedProcess
            ? new ChildProcess(Needs.Program("runuser"), ["-u", "postgres", "--", path, .. arguments], folder: "/")
            : new ChildProcess(path, arguments);
        Assert.True(await process.ExitCodeAsync() == 0, process.Errors);
    }
}
