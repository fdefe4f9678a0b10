using System.Net;
using System.Net.Sockets;

namespace Aftershock.EndToEnd.Tests;

/// <summary>One monitor on PostgreSQL.</summary>
public sealed class LoneNodeTests
{
    [Fact]
    public async Task The_status_tells_of_a_database_that_has_fallen_silent_and_other_requests_fail_rather_than_queue()
    {
        await using var postgres = new Postgres();
        using var folder = new TempFolder();
        var address = new UriBuilder(await postgres.NewDatabaseAsync());
        using var link = new BreakableLink(address.Port);
        address.Port = link.Port;
        using var monitor = await RunningMonitor.RunAsync(folder.Path, "--database", $"{address}");

        link.IsSilent = true;
        await monitor.WaitForAsync("status", status => status["store"]["error"] is not null);
        var replies = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => monitor.Http.GetAsync("api/v1/events")));
        Assert.All(replies, reply => Assert.Equal(HttpStatusCode.ServiceUnavailable, reply.StatusCode));

        link.IsSilent = false;
        link.Cut();
        await monitor.WaitForAsync("status", status => status["store"]["error"] is null);
    }

    [Fact]
    public async Task A_second_one_is_refused_before_it_reaches_the_broker()
    {
        await using var postgres = new Postgres();
        using var folder = new TempFolder();
        using var other = new TempFolder();
        using var broker = new TcpListener(IPAddress.Loopback, 0);
        broker.Start();
        var database = await postgres.NewDatabaseAsync();
        using var first = await RunningMonitor.RunAsync(folder.Path, "--database", database);

        var settings = other.Write("settings.json", $$"""{ "mqtt": { "broker": "mqtt://{{broker.LocalEndpoint}}" } }""");
        using var second = ChildProcess.Aftershock(
            ["run", "--offline", "--urls", "http://127.0.0.1:0", "--config", settings, "--data", other.Path, "--database", database]);

        Assert.Equal(1, await second.ExitCodeAsync());
        Assert.Contains("the database is in use", second.Errors);
        Assert.False(broker.Pending());
    }
}
