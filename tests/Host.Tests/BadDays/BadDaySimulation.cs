namespace Aftershock.Host.Tests.BadDays;

/// <summary>Runs independent episodes of bad days through the real pipeline. docs/reference/performance.md describes it.</summary>
internal static class BadDaySimulation
{
    /// <returns>The episodes that broke a promise, each as soon as it has run.</returns>
    public static async IAsyncEnumerable<FailedEpisode> RunAsync(int days, int firstSeed, Tally tally)
    {
        for (var seed = firstSeed; (seed - firstSeed) * Scenario.Days < days; seed++)
        {
            // Under a test's synchronisation context, an episode's continuations would leave its thread.
            if (await Task.Run(() => RunEpisode(seed, tally)) is { } failure)
            {
                yield return failure;
            }
        }
    }

    private static FailedEpisode RunEpisode(int seed, Tally tally)
    {
        using var episode = new Episode(seed, tally);
        List<Violation> violations;
        try
        {
            violations = episode.Run();
        }
        catch (Exception error)
        {
            violations = [new Violation(Scenario.End, "The episode ended with an exception", error.ToString())];
        }

        tally.Add("World", "days", Scenario.Days);
        return violations.Count == 0 ? null : new FailedEpisode(seed, violations, episode.Timeline.ToString());
    }
}
