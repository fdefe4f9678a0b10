using System.Text.Json.Nodes;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Benchmarks;

internal static class HazardBenchmark
{
    private static readonly Region[] Indonesia =
    [
        Region.FromBox("sumatra", 92, -8, 106, 8), Region.FromBox("java", 106, -12, 115, -4), Region.FromBox("kalimantan", 106, -4, 115, 6),
        Region.FromBox("nusa-tenggara", 115, -12, 126, -6), Region.FromBox("sulawesi", 115, -6, 126, 6),
        Region.FromBox("maluku", 126, -10, 134, 6), Region.FromBox("papua", 134, -10, 142, 2),
    ];

    public static async Task RunAsync()
    {
        var trenches = Needs.Shared("data/layers/trenches.geojson");
        var run = await Measure.ProcessAsync(
            3,
            [
                "hazard", "--catalog", Needs.IndonesiaCatalog, "--region", "sumatra", "--map", "--trenches", trenches,
                "--gps", Needs.Shared("data/layers/gps_velocities.csv"), "--slab", Needs.Shared("data/layers/slab2_0p2deg.csv"),
            ]);
        Measure.Report(
            $"The map of Sumatra, {run.Output["map"]["pga"].AsArray().Count} cells", $"{run.Seconds:F1} s, {run.PeakMegabytes:F0} MB");
        Refresh(JsonNode.Parse(File.ReadAllText(trenches))["features"].AsArray());
    }

    /// <summary>Each refresh follows a new earthquake in Sumatra.</summary>
    private static void Refresh(JsonArray trenches)
    {
        var real = Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog);
        var period = new TimeWindow(Synthetic.Time("2000-01-01"), Synthetic.Time("2022-01-01"));
        var forecasters = Array.ConvertAll(Indonesia, region =>
        {
            var data = new EtasData(region, ModelledRange.Default, [period], real.Where(quake => region.Contains(quake.Epicentre)));
            var forecaster = new RegionForecaster(new RegionGrid(region, 50), new Refit { Surroundings = real }.Run(data).Model);
            forecaster.CatchUp(real, Environment.ProcessorCount);
            return forecaster;
        });
        var lines = new Shapes(
        [
            .. trenches.Select(x => x["geometry"]["coordinates"].AsArray().Select(p => new GeoPoint((double)p[1], (double)p[0])).ToArray()),
        ]);
        var model = new ShakingModel(new ShakingKernel(), new Tectonics(null, new Trenches(lines, new GeoBox(92, -12, 142, 8), real)));
        var follower = new ShakingForecaster(threads: 1);
        var time = period.To;
        var seconds = Measure.Seconds(7, () =>
        {
            time = time.AddMinutes(1);
            forecasters[0].Apply([new CatalogChange(null, new Earthquake($"{time}", time, new GeoPoint(-2, 100), 20, 7))]);
            follower.Refresh(model, forecasters.Select(x => x.Forecast(time, TimeSpan.FromDays(1))), time, null);
        });
        Measure.Report("A refresh of the shaking forecast, all seven regions, one thread", $"{seconds:F2} s");
    }
}
