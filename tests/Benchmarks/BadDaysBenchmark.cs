using System.Diagnostics;
using Aftershock.Host.Tests.BadDays;

namespace Aftershock.Benchmarks;

internal static class BadDaysBenchmark
{
    /// <summary>Prints the timeline of the first episode that fails, and what failed in the others.</summary>
    public static async Task RunAsync(int days, int firstSeed)
    {
        var timer = Stopwatch.StartNew();
        var tally = new Tally();
        var failures = 0;
        await foreach (var failure in BadDaySimulation.RunAsync(days, firstSeed, tally))
        {
            Console.Error.WriteLine(failures == 0 ? failure.ToString() : failure.Summary);
            failures++;
            Environment.ExitCode = 1;
        }

        foreach (var (group, counts) in tally.Groups)
        {
            Measure.Report(group, counts);
        }

        Measure.Report("Episodes that failed a check", $"{failures}, in a run of {timer.Elapsed.TotalSeconds:0} s");
    }
}
