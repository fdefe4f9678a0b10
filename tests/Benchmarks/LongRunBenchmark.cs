using System.Diagnostics;

namespace Aftershock.Benchmarks;

internal static class LongRunBenchmark
{
    public static async Task RunAsync()
    {
        await RestartAsync();
        await TenYearsAsync();
    }

    /// <summary>With the whole catalogue, every layer, and every region fitted.</summary>
    private static async Task RestartAsync()
    {
        using var folder = new TempFolder();
        await using var mirror = new MirrorStandIn();
        await Measure.ProcessAsync(1, "import", Needs.IndonesiaCatalog, "--data", folder.Path);
        using (var first = await RunningMonitor.RunAsync(folder.Path, "--mirror", $"{mirror.Url}"))
        {
            await first.WaitForFitsAsync();
            await Task.Delay(TimeSpan.FromSeconds(5));
            using var process = Process.GetProcessById(first.Process.Id);
            var peak = first.Process.PeakBytes() >> 20;
            var after = process.WorkingSet64 >> 20;
            Measure.Report("The first fits of all regions", $"peak {peak} MB, then {after} MB");
        }

        var seconds = new List<double>();
        var peaks = new List<long>();
        for (var run = 0; run < 5; run++)
        {
            var timer = Stopwatch.StartNew();
            using var monitor = await RunningMonitor.RunAsync(folder.Path);
            await monitor.Http.GetStringAsync("readyz");
            seconds.Add(timer.Elapsed.TotalSeconds);
            await monitor.WaitForAsync("status", status => status["shakingAsOf"] is not null);
            peaks.Add(monitor.Process.PeakBytes() >> 20);
        }

        Measure.Report("A restart, to ready", $"median {seconds.Order().ElementAt(2):F1} s; peak {peaks.Max()} MB");
    }

    /// <summary>The memory as each year's first message comes.</summary>
    private static async Task TenYearsAsync()
    {
        using var replay = ChildProcess.Aftershock(
            ["replay", "--catalog", Needs.IndonesiaCatalog, "--from", "2012-01-01", "--to", "2022-01-01", "--offline"]);
        using var process = Process.GetProcessById(replay.Id);
        var megabytes = new List<long>();
        for (var year = 2012; year < 2022; year++)
        {
            while (!replay.Output.Contains($"{year}-", StringComparison.Ordinal) && !replay.HasExited)
            {
                await Task.Delay(250);
            }

            process.Refresh();
            megabytes.Add(process.WorkingSet64 >> 20);
        }

        Measure.Report("Ten replayed years, all regions, by year", $"{string.Join(", ", megabytes)} MB");
    }
}
