using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Catalog;

internal sealed class DataFreshnessProvider(
    CatalogRepository catalog, IEnumerable<SourceHealth> sources, IOptions<MonitorSettings> options, TimeProvider clock)
{
    // After a source is taken out of the settings, alerts wait this long for it, and not for ever.
    private static readonly TimeSpan MaxWaitForRemovedSource = TimeSpan.FromDays(30);

    public DataFreshness Current
    {
        get
        {
            var settings = options.Value;
            var coverage = TrustedCoverage();
            var asOf = CompleteUntil(coverage);
            var ageSeconds = asOf is { } time ? Math.Max(0, Math.Round((clock.GetUtcNow() - time).TotalSeconds)) : (double?)null;

            // Four missed polls, on top of the minute for which USGS's replies may be cached.
            var pollSeconds = PollInterval(settings).TotalSeconds;
            var maxAgeSeconds = (4 * pollSeconds) + Math.Clamp(2 * pollSeconds, 3, 60);
            var isFresh = settings.Exercise || ageSeconds <= maxAgeSeconds;
            return new DataFreshness(asOf, ageSeconds, Stale: !isFresh)
            {
                ExpectsCompleteData = isFresh || CompleteUntil([.. coverage.Where(IsFromLiveSource)]) is not null,
            };
        }
    }

    /// <summary>USGS's, or else that of the quickest FDSN service that gives coverage, if that is over a minute.</summary>
    private static TimeSpan PollInterval(MonitorSettings settings)
    {
        var fdsn = settings.Fdsn.Where(x => x.HistoryStart is not null).Select(x => x.PollInterval).DefaultIfEmpty().Min();
        return settings.Usgs?.PollInterval ?? TimeSpan.FromMinutes(Math.Max(1, fdsn.TotalMinutes));
    }

    /// <summary>A source that has gone improbably quiet shows nothing about the time after its last earthquake.</summary>
    private IReadOnlyList<Coverage> TrustedCoverage()
    {
        var coverage = catalog.Coverage;
        foreach (var source in sources.Select(health => health.Status))
        {
            if (source.QuietSince is { } since)
            {
                var earlier = coverage.Where(x => !IsFrom(x, source.Name) || x.Period.From < since);
                coverage = [.. earlier.Select(x => IsFrom(x, source.Name) && x.Period.To > since ? EndAt(x, since) : x)];
            }
        }

        return coverage;

        // USGS's summary feed records its coverage under a name of its own, after a slash.
        static bool IsFrom(Coverage coverage, string source) => $"{coverage.Source}/".StartsWith($"{source}/", StringComparison.Ordinal);

        static Coverage EndAt(Coverage coverage, DateTimeOffset end) => coverage with { Period = coverage.Period with { To = end } };
    }

    /// <summary>Null if a region has never been covered.</summary>
    private DateTimeOffset? CompleteUntil(IReadOnlyList<Coverage> coverage)
    {
        var ends = options.Value.Regions
            .Select(region => Coverage.PeriodsOf(coverage, region.Bounds, options.Value.Range.MinMagnitude))
            .Select(periods => periods.Count > 0 ? periods[^1].To : (DateTimeOffset?)null)
            .ToList();
        return ends.Contains(null) ? null : ends.Min();
    }

    private bool IsFromLiveSource(Coverage coverage)
    {
        var settings = options.Value;
        var isConfigured = coverage.Source switch
        {
            Report.UsgsSource => settings.Usgs is not null,
            Coverage.MqttSource => settings.MqttIsComplete,
            _ => settings.Fdsn.Any(fdsn => fdsn.Source == coverage.Source && fdsn.HistoryStart is not null),
        };
        var isFile = coverage.Source is Coverage.FileSource or Coverage.UsgsFileSource;
        return isConfigured || (!isFile && clock.GetUtcNow() - coverage.Period.To < MaxWaitForRemovedSource);
    }
}
