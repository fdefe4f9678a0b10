using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Forecasting;

/// <summary>The data that a region's fits and scores use: its own events, and the periods in which the catalogue is complete.</summary>
internal sealed class FitDataProvider(
    CatalogWriter catalog, CatalogRepository events, CurrentForecasts forecasts, IOptions<MonitorSettings> options)
{
    /// <summary>
    /// A shipped model is better than a fit to one corner of the region. So while one is in use, only the periods count in which
    /// at least half of the region is covered.
    /// </summary>
    public IReadOnlyList<TimeWindow> CompletePeriods(Region region) => Coverage.PeriodsOf(
        events.Coverage,
        region.Bounds,
        options.Value.Range.MinMagnitude,
        leastShare: forecasts.LatestFor(region).Model.Origin == ModelOrigin.Starting ? 0.5 : 0);

    public double ObservedDays(Region region) => CompletePeriods(region).Sum(period => period.Days);

    /// <returns>The region's own events, and the forecast that they were taken from.</returns>
    public async Task<(RegionForecast Forecast, EtasData Data)> GetSnapshotAsync(Region region, CancellationToken cancellation)
    {
        await DedicatedThread.RunAsync(() => catalog.Harmonize(cancellation), cancellation);

        // The periods come from the store. If the forecast had not caught up with the store, they would seem to have no earthquakes.
        var periods = CompletePeriods(region);
        var revision = events.Revision;
        await forecasts.WaitUntilAsync(outlook => outlook.CatalogRevision >= revision, cancellation);
        var forecast = forecasts.ConfirmedFor(region);
        var own = forecast.Events.Where(quake => options.Value.Regions.OwnerOf(quake.Epicentre) == region);
        return (forecast, await DedicatedThread.RunAsync(() => new EtasData(region, options.Value.Range, periods, own), cancellation));
    }
}
