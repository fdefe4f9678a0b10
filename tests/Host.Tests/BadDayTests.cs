using Aftershock.Host.Tests.BadDays;

namespace Aftershock.Host.Tests;

/// <summary>The first episodes of the bad-days benchmark.</summary>
public sealed class BadDayTests
{
    [Fact]
    public async Task Bad_days_bring_no_false_good_news_and_end_in_the_truth()
    {
        var tally = new Tally();

        var failures = await BadDaySimulation.RunAsync(days: 250, firstSeed: 1, tally).ToListAsync();

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));

        // The checks pass by themselves if nothing happens.
        string[] messages = ["raised", "eased", "faded", "cancelled", "saying that data are missing"];
        Assert.All(messages, name => Assert.NotEqual(0, tally["Alert messages", name]));
        Assert.NotEqual(0, tally["At the end", "open alerts compared"]);
        Assert.NotEqual(0, tally["Deliveries", "repeated"]);
    }
}
