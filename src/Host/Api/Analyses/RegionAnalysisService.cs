using Aftershock.Host.Hosting;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Clusters;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Api;

/// <summary>The standard method's long-term hazard in one region, and what it lacks.</summary>
internal sealed record RegionHazard(SourceModel Sources, CellMap Map, string? Note);

/// <summary>The checks of a region's models, and its hazard. Each throws <see cref="InvalidInputException"/> if data are lacking.</summary>
internal sealed class RegionAnalysisService(IMonitor monitor, BackgroundResultCache workshop)
{
    private const int EnvelopeSimulations = 39;
    private const MagnitudeConversion Conversion = MagnitudeConversion.Weatherill;

    private static readonly HazardMethod Method = new();

    private MonitorPipeline Pipeline => monitor.Pipeline;

    public Task<IReadOnlyList<CumulativeCount>> ResidualsAsync(Region region, CancellationToken gone) => workshop.GetAsync(
        $"residuals {region.Name}",
        (Pipeline.ForecastOf(region).Model.Version, ObservedDays(region)),
        stop => CountResiduals.Of(Pipeline.ConfirmedOf(region), Observed(region), stop),
        gone);

    /// <summary>The store keeps a cluster model's map alone, so the model is fitted again on the same period.</summary>
    public Task<ClusterAssessment> EnvelopeAsync(Region region, ClusterModelDocument model, CancellationToken gone) => workshop.GetAsync(
        $"envelope {region.Name}",
        model.Version,
        stop =>
        {
            var places = Pipeline.Snapshot(region, stop).Data.Targets.Where(quake => quake.Time <= model.FittedAt).Select(x => x.Epicentre);
            var options = new ClusterFitOptions { Trend = TrendKind.LogAdditive, Threads = 1 };
            var fit = ClusterFitter.Fit(region, places, monitor.Layers.Layers.Covariates, options, stop);
            return ClusterAssessment.Of(fit, EnvelopeSimulations);
        },
        gone);

    public Task<RegionHazard> HazardAsync(Region region, CancellationToken gone) => workshop.GetAsync(
        $"hazard {region.Name}", (ObservedDays(region) / 30, monitor.Layers.Layers), stop => Hazard(region, stop), gone);

    public async Task<(HazardCurve Curve, string? Note)> CurveAsync(Region region, GeoPoint place, CancellationToken gone)
    {
        var hazard = await HazardAsync(region, gone);
        var curve = await workshop.GetAsync(
            $"curve {region.Name} {place}", hazard, stop => new HazardIntegral(hazard.Sources, Method, stop).At(place), gone);
        return (curve, hazard.Note);
    }

    private int ObservedDays(Region region) => (int)Pipeline.Periods(region).Sum(period => period.Days);

    private IReadOnlyList<TimeWindow> Observed(Region region) => Pipeline.Periods(region) is { Count: > 0 } periods
        ? periods
        : throw new InvalidInputException($"no catalogue of {region.Name} has been downloaded or imported");

    private RegionHazard Hazard(Region region, CancellationToken stop)
    {
        var settings = Pipeline.Settings;
        var period = Observed(region).MaxBy(x => x.Days);
        var range = new ModelledRange(Math.Max(5, settings.Range.MinMagnitude + 0.4), 50);
        var earthquakes = Pipeline.Events.Select(range.MinMagnitude - 1, withUsgs: true, item =>
                !item.IsProvisional && Pipeline.Catalog.Harmonization.ForModel(item) is { } quake
                    ? quake with { Magnitude = MomentMagnitude.From(quake.Magnitude, item.Preferred.MagnitudeType, Conversion) }
                    : null)
            .OfType<Earthquake>()
            .ToList();
        var tectonics = monitor.Layers.Layers.Tectonics(settings.Shaking?.Slab, [region], earthquakes);
        var sources = WithStrain() ?? Sources(null);
        string?[] lacks =
        [
            sources.Geodesy is null ? "it rests on seismicity alone, without GPS data" : null,
            tectonics is (null, null) ? "without the trenches layer every source is crustal, up to M7.8" : null,
            period.Days < 3650 ? "the catalogue is under ten years long" : null,
        ];
        var note = string.Join("; ", lacks.OfType<string>());
        return new RegionHazard(sources, new HazardIntegral(sources, Method, stop).Map(region, 0.1, 50), note.Length > 0 ? note : null);

        SourceModel Sources(IReadOnlyList<GpsStation>? stations) =>
            new(earthquakes, (region, period, range), Method, tectonics, stations, stop);

        SourceModel? WithStrain()
        {
            try
            {
                var path = PublicLayer.Gps.PathIn(settings.DataFolder);
                return !settings.Exercise && File.Exists(path) ? Sources(GeodeticFiles.ReadGps(path)) : null;
            }
            catch (InvalidInputException)
            {
                // Most regions of the world have too few of these stations.
                return null;
            }
        }
    }
}
