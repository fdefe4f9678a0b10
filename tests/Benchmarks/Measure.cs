using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Aftershock.Benchmarks;

internal sealed record ProcessRun(double Seconds, double PeakMegabytes, JsonNode Output);

internal static class Measure
{
    /// <summary>The median of some runs, after one to warm up.</summary>
    public static double Seconds(int runs, Action action)
    {
        action();
        return Enumerable.Range(0, runs).Select(_ =>
        {
            var timer = Stopwatch.StartNew();
            action();
            return timer.Elapsed.TotalSeconds;
        }).Order().ElementAt(runs / 2);
    }

    /// <summary>The run of median length of the real program, from its start to its exit.</summary>
    public static async Task<ProcessRun> ProcessAsync(int runs, params string[] arguments)
    {
        var results = new List<ProcessRun>();
        for (var run = 0; run < runs; run++)
        {
            var timer = Stopwatch.StartNew();
            var peak = 0L;
            using var process = ChildProcess.Aftershock([.. arguments, "--json"]);
            var exit = process.ExitCodeAsync();
            while (await Task.WhenAny(exit, Task.Delay(100)) != exit)
            {
                peak = Math.Max(peak, process.PeakBytes());
            }

            results.Add(await exit == 0
                ? new ProcessRun(timer.Elapsed.TotalSeconds, peak / 1e6, JsonNode.Parse(process.Output))
                : throw new InvalidOperationException(process.Errors));
        }

        return results.OrderBy(result => result.Seconds).ElementAt(runs / 2);
    }

    public static void Report(string measure, string result) => Console.WriteLine($"| {measure} | {result} |");
}
