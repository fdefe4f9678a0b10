using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Layers;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Clusters;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>The standard method's long-term hazard in one region, and what it lacks.</summary>
internal sealed record RegionHazard(SourceModel Sources, CellMap Map, string? Note);

/// <summary>The checks of a region's models, and its hazard. Each throws <see cref="InvalidInputException"/> if data are lacking.</summary>
internal sealed class RegionAnalysisService(
    CurrentForecasts forecasts,
    FitDataProvider fitData,
    CatalogWriter catalog,
    CatalogRepository eventRepository,
    LayerService layerService,
    IOptions<MonitorSettings> options,
    BackgroundResultCache results)
{
    private const int EnvelopeSimulations = 39;
    private const MagnitudeConversion Conversion = MagnitudeConversion.Weatherill;

    private static readonly HazardMethod Method = new();

    public Task<IReadOnlyList<CumulativeCount>> ResidualsAsync(Region region, CancellationToken requestAborted) => results.GetAsync(
        $"residuals {region.Name}",
        (forecasts.LatestFor(region).Model.Version, ObservedDays(region)),
        stop => CountResiduals.Of(forecasts.ConfirmedFor(region), Observed(region), stop),
        requestAborted);

    /// <summary>The store keeps a cluster model's map alone, so the model is fitted again on the same period.</summary>
    public Task<ClusterAssessment> EnvelopeAsync(Region region, ClusterModelDocument model, CancellationToken requestAborted) =>
        results.GetOrStartAsync(
            $"envelope {region.Name}",
            model.Version,
            async stop =>
            {
                var (_, data) = await fitData.GetSnapshotAsync(region, stop);
                var epicentres = data.Targets.Where(quake => quake.Time <= model.FittedAt).Select(quake => quake.Epicentre);
                return await DedicatedThread.RunAtLowPriorityAsync(() => Assess(region, epicentres, stop), stop);
            },
            requestAborted);

    public Task<RegionHazard> HazardAsync(Region region, CancellationToken requestAborted) => results.GetAsync(
        $"hazard {region.Name}", (ObservedDays(region) / 30, layerService.Current), stop => Hazard(region, stop), requestAborted);

    public async Task<(HazardCurve Curve, string? Note)> CurveAsync(Region region, GeoPoint place, CancellationToken requestAborted)
    {
        var hazard = await HazardAsync(region, requestAborted);
        var curve = await results.GetAsync(
            $"curve {region.Name} {place}", hazard, stop => new HazardIntegral(hazard.Sources, Method, stop).At(place), requestAborted);
        return (curve, hazard.Note);
    }

    private ClusterAssessment Assess(Region region, IEnumerable<GeoPoint> epicentres, CancellationToken stop)
    {
        var fitOptions = new ClusterFitOptions { Trend = TrendKind.LogAdditive, Threads = 1 };
        var fit = ClusterFitter.Fit(region, epicentres, layerService.Current.Covariates, fitOptions, stop);
        return ClusterAssessment.Of(fit, EnvelopeSimulations);
    }

    private int ObservedDays(Region region) => (int)fitData.ObservedDays(region);

    private IReadOnlyList<TimeWindow> Observed(Region region) => fitData.CompletePeriods(region) is { Count: > 0 } periods
        ? periods
        : throw new InvalidInputException($"no catalogue of {region.Name} has been downloaded or imported");

    private RegionHazard Hazard(Region region, CancellationToken stop)
    {
        var settings = options.Value;
        var period = Observed(region).MaxBy(x => x.Days);
        var range = HazardSources.DefaultRange with
        {
            MinMagnitude = Math.Max(HazardSources.DefaultRange.MinMagnitude, settings.Range.MinMagnitude + 0.4),
        };
        var earthquakes = eventRepository.Select(range.MinMagnitude - 1, withUsgs: true, item => (
                Earthquake: item.IsProvisional ? null : catalog.Harmonization.ForModel(item), item.Preferred.MagnitudeType))
            .Where(x => x.Earthquake is not null)
            .Select(x => (x.Earthquake!, x.MagnitudeType))
            .ToList();
        var (sources, tectonics) = WithStrain() ?? Sources(null);
        string?[] lacks =
        [
            sources.Geodesy is null ? "it rests on seismicity alone, without GPS data" : null,
            tectonics is (null, null) ? "without the trenches layer every source is crustal, up to M7.8" : null,
            period.Days < 3650 ? "the catalogue is under ten years long" : null,
        ];
        var note = string.Join("; ", lacks.OfType<string>());
        return new RegionHazard(sources, new HazardIntegral(sources, Method, stop).Map(region, 0.1, 50), note.Length > 0 ? note : null);

        HazardSources Sources(IReadOnlyList<GpsStation>? stations) =>
            HazardSources.FromCatalog(earthquakes, Conversion, (region, period, range), Method, FindTectonics, stations, stop);

        Tectonics FindTectonics(IReadOnlyList<Earthquake> converted) =>
            layerService.Current.GetTectonics(settings.Shaking?.Slab, [region], converted);

        HazardSources? WithStrain()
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
