using System.Diagnostics;
using Aftershock.Models.Geography;

namespace Aftershock.Benchmarks;

internal static class ClusterBenchmark
{
    public static async Task RunAsync()
    {
        var ours = await Measure.ProcessAsync(5, ["fit", "cluster", "--catalog", Needs.IndonesiaCatalog, .. Needs.SumatraClusterOptions]);
        var beside = await SpatstatSecondsAsync() is { } theirs
            ? $"{theirs / ours.Seconds:F0} times as fast as spatstat's {theirs:F0} s"
            : "install r-cran-spatstat and r-cran-jsonlite to compare";
        Measure.Report(
            $"Cluster fit with standard errors, Sumatra, {ours.Output["events"]} events, whole process", $"{ours.Seconds:F2} s; {beside}");

        using var folder = new TempFolder();
        var random = new Random(1);
        var tenfold = Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog).Where(quake => quake.Magnitude >= 5)
            .SelectMany(quake => Enumerable.Range(0, 10)
                .Select(copy => quake with
                {
                    Id = $"{quake.Id}-{copy}",
                    Epicentre = new GeoPoint(quake.Epicentre.Latitude + Jitter(), quake.Epicentre.Longitude + Jitter()),
                }));
        var catalog = folder.Write("tenfold.csv", Synthetic.ToCsv(tenfold));
        foreach (var trend in new[] { "log-linear", "log-additive" })
        {
            var large = await Measure.ProcessAsync(
                1, ["fit", "cluster", "--catalog", catalog, "--trend", trend, .. Needs.SumatraClusterOptions]);
            Measure.Report(
                $"The same with {large.Output["events"]} events, {trend}", $"{large.Seconds:F1} s and {large.PeakMegabytes:F0} MB");
        }

        double Jitter() => 0.2 * (random.NextDouble() - 0.5);
    }

    private static async Task<double?> SpatstatSecondsAsync()
    {
        var timer = Stopwatch.StartNew();
        using var r = new ChildProcess(
            "env", ["Rscript", "spatstat-fit.R", Needs.Shared(".")], folder: Path.Combine(Needs.Repository, "tests", "Reference"));
        return await r.ExitCodeAsync() == 0 ? timer.Elapsed.TotalSeconds : null;
    }
}
