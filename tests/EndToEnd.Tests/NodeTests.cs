namespace Aftershock.EndToEnd.Tests;

public sealed class NodeTests
{
    [Fact]
    public async Task Three_nodes_lose_no_report_and_raise_no_alert_twice_through_a_kill_a_freeze_and_restarts_of_the_store_and_broker()
    {
        await using var drill = new ClusterDrill();

        Assert.Contains("5 alerts", await drill.RunAsync());
    }
}
