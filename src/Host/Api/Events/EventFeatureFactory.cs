using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Operational;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>Describes an event as the API and the stream show it.</summary>
internal sealed class EventFeatureFactory(CatalogWriter catalog, IOptions<MonitorSettings> options)
{
    public EventFeature Create(CatalogEvent item)
    {
        var report = item.Preferred;
        var origin = item.Preferred.Origin;
        var settings = options.Value;
        var quake = catalog.Harmonization.ForModel(item);
        var modelled = quake is not null
            && ForecastRange(settings).Includes(quake)
            && settings.Regions.Any(region => RegionForecaster.TriggerBounds(region.Bounds).Contains(origin.Epicentre));
        return new EventFeature("Feature", $"{item.Id}", PointGeometry.At(origin.Epicentre), new EventProperties(
            origin.Time,
            origin.Magnitude,
            report.MagnitudeType,
            origin.DepthKm,
            report.Place ?? (item.IsProvisional ? EmbeddedResources.Gazetteer.Describe(origin.Epicentre) : null),
            report.EventType,
            settings.Regions.OwnerOf(origin.Epicentre)?.Name,
            modelled,
            report.Source,
            report.Id,
            item.ReportCount,
            modelled ? quake!.Magnitude : null,
            item.IsProvisional));
    }

    private static ModelledRange ForecastRange(MonitorSettings settings) => settings.Model == ModelKind.Operational
        ? OperationalModel.TriggerRange(settings.Range) with { MinMagnitude = settings.Range.MinMagnitude }
        : settings.Range;
}
