using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Benchmarks;

internal static class FitBenchmarks
{
    private const string IndonesiaBox = "92,-14,144,9";

    private static readonly Region Indonesia = Region.FromBox("indonesia", 92, -14, 144, 9);
    private static readonly TimeWindow Recorded = new(Synthetic.Time("2000-01-01"), Synthetic.Time("2022-01-01"));

    public static async Task WholeProcessAsync()
    {
        var west = await Measure.ProcessAsync(
            9, "fit", "etas", "--catalog", Needs.WestSumatraCatalog, "--region", "98,-3.3,101.53,0.54",
            "--from", "2000-01-01", "--to", "2024-02-01", "--min-magnitude", "4");
        Measure.Report($"West Sumatra, {west.Output["events"]} events, whole process", $"{west.Seconds:F2} s");

        string[] all = ["fit", "etas", "--catalog", Needs.IndonesiaCatalog, "--region", IndonesiaBox];
        var grouped = await Measure.ProcessAsync(3, all);
        var exact = await Measure.ProcessAsync(1, [.. all, "--exact"]);
        var worst = exact.Output["parameters"].AsObject().Max(x =>
            Math.Abs((double)x.Value - (double)grouped.Output["parameters"][x.Key]) / (double)exact.Output["standardErrors"][x.Key]);
        Measure.Report(
            $"All Indonesia, {grouped.Output["events"]} events, whole process",
            $"{grouped.Seconds:F1} s; {exact.Seconds:F1} s with --exact");
        Measure.Report("Grouped against exact fit", $"at most {worst:F2} standard errors apart");
    }

    public static async Task ScalingAsync()
    {
        var national =
            RegionModel.From(EtasFitter.Fit(RealData(Indonesia, Recorded), new EtasFitOptions())) with { Parameters = Synthetic.Truth };
        await ScaleAsync("on Indonesia's background", Indonesia, IndonesiaBox, national, years: 150);

        // Every event here is within the least bandwidth of hundreds of others.
        var local =
            Synthetic.Model(1.5e-3, new EtasParameters(1, 0.3, 0.001, 1.2, 1.15, 0.02, 1.7, 1)) with { Range = new ModelledRange(1, 70) };
        await ScaleAsync("of M1 in one square degree", Region.FromBox("local", -117, 33, -116, 34), "-117,33,-116,34", local, years: 12);
    }

    public static Task WarmRefitAsync()
    {
        foreach (var region in new[] { Region.FromBox("Sumatra", 92, -8, 106, 8), Region.FromBox("Maluku", 126, -10, 134, 6), Indonesia })
        {
            var data = RealData(region, Recorded);
            var previous = EtasFitter.Fit(RealData(region, Recorded with { To = data.Targets[^50].Time }), new EtasFitOptions());
            var cold = Measure.Seconds(7, () => EtasFitter.Fit(data, new EtasFitOptions()));
            var warm = Measure.Seconds(7, () => EtasFitter.Fit(data, new EtasFitOptions { Previous = previous }));
            Measure.Report($"Warm refit after 50 new events, {region.Name}", $"{warm:F2} s, {warm / cold:F2} of the cold {cold:F2} s");
        }

        return Task.CompletedTask;
    }

    public static Task IntervalsAsync()
    {
        const int Catalogues = 1000;
        var period = Synthetic.Years(30);
        var fits = Enumerable.Range(0, Catalogues).AsParallel()
            .Select(seed =>
                KnownBackground.Fit(new EtasData(Synthetic.Box, ModelledRange.Default, [period], Synthetic.Catalog(seed, period)), 2e-7))
            .Select(fit => (fit.Parameters, fit.StandardErrors))
            .ToList();
        var shares = Enum.GetValues<EtasParameter>().Select(name => (name, Covered: fits.Count(fit =>
            Math.Abs(fit.Parameters.Get(name) - Synthetic.Truth.Get(name)) <= 1.96 * fit.StandardErrors.GetValueOrDefault(name))));
        Measure.Report(
            $"95 percent intervals that hold the truth, {Catalogues} catalogues",
            string.Join(", ", shares.Select(x => $"{x.name.Symbol()} {100.0 * x.Covered / Catalogues:F1}")));
        return Task.CompletedTask;
    }

    private static EtasData RealData(Region region, TimeWindow period) =>
        new(
            region, ModelledRange.Default, [period],
            Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog).Where(quake => region.Contains(quake.Epicentre)));

    private static async Task ScaleAsync(string what, Region region, string box, RegionModel model, int years)
    {
        using var folder = new TempFolder();
        var events = Synthetic.Catalog(1, Synthetic.Years(years), region, model);
        var small = await FitAsync(10_000);
        var large = await FitAsync(100_000);
        Measure.Report(
            $"{large.Output["events"]} simulated events {what}, whole process",
            $"{large.Seconds:F1} s and {large.PeakMegabytes:F0} MB; "
                + $"{large.Seconds / small.Seconds:F1} times the {small.Seconds:F1} s of {small.Output["events"]}");

        Task<ProcessRun> FitAsync(int count) => Measure.ProcessAsync(
            3, "fit", "etas", "--catalog", folder.Write("events.csv", Synthetic.ToCsv(events.Take(count))),
            "--region", box, "--min-magnitude", $"{model.Range.MinMagnitude}");
    }
}
