using Aftershock.Host.Settings;
using Aftershock.Ingest.Reports;

namespace Aftershock.Host.Catalog;

/// <summary>Up to when every region's catalogue is known to be complete, and whether that is too long ago.</summary>
internal sealed record DataFreshness(DateTimeOffset? DataAsOf, double? DataAgeSeconds, bool Stale)
{
    /// <summary>Null while the data are fresh. A monitor that has never heard a complete source can trust no silence at all.</summary>
    public DateTimeOffset? HeardUntil => Stale ? DataAsOf ?? DateTimeOffset.MinValue : null;

    public static DataFreshness Of(IReadOnlyList<Coverage> coverage, MonitorSettings settings, DateTimeOffset now)
    {
        var ends = settings.Regions
            .Select(region => Coverage.PeriodsOf(coverage, region.Bounds, settings.Range.MinMagnitude))
            .Select(periods => periods.Count > 0 ? periods[^1].To : (DateTimeOffset?)null)
            .ToList();
        var asOf = ends.Contains(null) ? null : ends.Min();
        var ageSeconds = asOf is { } time ? Math.Max(0, Math.Round((now - time).TotalSeconds)) : (double?)null;

        // Four missed polls, on top of the minute for which USGS's replies may be cached.
        var pollSeconds = (settings.Usgs?.PollInterval ?? TimeSpan.FromMinutes(1)).TotalSeconds;
        var allowedSeconds = (4 * pollSeconds) + Math.Clamp(2 * pollSeconds, 3, 60);
        return new DataFreshness(asOf, ageSeconds, !settings.Exercise && !(ageSeconds <= allowedSeconds));
    }
}
