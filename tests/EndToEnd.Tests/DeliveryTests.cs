namespace Aftershock.EndToEnd.Tests;

public class DeliveryTests
{
    /// <summary>The "kills" benchmark runs the same drill with a hundred.</summary>
    [Fact]
    public async Task With_every_channel_failing_and_the_monitor_killed_at_random_no_message_is_lost()
    {
        await using var drill = new DeliveryDrill();

        Assert.Contains("none lost", await drill.RunAsync(kills: 12));
    }
}
