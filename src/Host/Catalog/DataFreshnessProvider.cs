using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Catalog;

internal sealed class DataFreshnessProvider(CatalogRepository catalog, IOptions<MonitorSettings> options, TimeProvider clock)
{
    // After a source is taken out of the settings, alerts wait this long for it, and not for ever.
    private static readonly TimeSpan MaxWaitForRemovedSource = TimeSpan.FromDays(30);

    public DataFreshness Current
    {
        get
        {
            var settings = options.Value;
            var coverage = catalog.Coverage;
            var ends = settings.Regions
                .Select(region => Coverage.PeriodsOf(coverage, region.Bounds, settings.Range.MinMagnitude))
                .Select(periods => periods.Count > 0 ? periods[^1].To : (DateTimeOffset?)null)
                .ToList();
            var asOf = ends.Contains(null) ? null : ends.Min();
            var ageSeconds = asOf is { } time ? Math.Max(0, Math.Round((clock.GetUtcNow() - time).TotalSeconds)) : (double?)null;

            // Four missed polls, on top of the minute for which USGS's replies may be cached.
            var pollSeconds = (settings.Usgs?.PollInterval ?? TimeSpan.FromMinutes(1)).TotalSeconds;
            var maxAgeSeconds = (4 * pollSeconds) + Math.Clamp(2 * pollSeconds, 3, 60);
            var isFresh = settings.Exercise || ageSeconds <= maxAgeSeconds;
            return new DataFreshness(asOf, ageSeconds, Stale: !isFresh)
            {
                ExpectsCompleteData = asOf is not null && HasLiveSource(settings, coverage),
            };
        }
    }

    private bool HasLiveSource(MonitorSettings settings, IReadOnlyList<Coverage> coverage) =>
        settings.Usgs is not null || settings.Fdsn.Any(fdsn => fdsn.HistoryStart is not null) || settings.MqttIsComplete
        || coverage.Any(x => x.Source is not (Coverage.FileSource or Coverage.UsgsFileSource)
            && clock.GetUtcNow() - x.Period.To < MaxWaitForRemovedSource);
}
