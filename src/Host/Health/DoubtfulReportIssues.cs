using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Models;
using static System.FormattableString;

namespace Aftershock.Host.Health;

/// <summary>Lists the recent reports that no forecast uses, but that may be of a large earthquake.</summary>
internal sealed class DoubtfulReportIssues(CatalogRepository catalog, TimeProvider clock)
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromDays(7);

    public IEnumerable<HealthIssue> Detect() => catalog.GetRuledOrExcluded(clock.GetUtcNow() - MaxAge)
        .Where(stored => !stored.Withdrawn)
        .Select(Describe)
        .OfType<HealthIssue>()
        .DistinctBy(issue => issue.Subject);

    private static HealthIssue? Describe(StoredReport stored)
    {
        var (source, _, origin) = stored.Report;
        var eventId = stored.EventId ?? stored.ExcludedFromEventId;
        var report = Invariant($"M{origin.Magnitude:0.0} at {origin.Time.ToIso()} (event {eventId})");
        if (stored is { IsHeld: true, Counts: true })
        {
            var text = $"The source {source} alone reports an {report}. That is larger than any earthquake on record, so it waits for a "
                + "second source. Restore, correct or withdraw it on the Operations page.";
            return new HealthIssue($"held event {eventId}", text, TimeSpan.Zero);
        }

        var hidesMagnitude = stored.Ruling is { IsWithdrawn: true } or { IsDuplicate: true } or { Correction.Magnitude: not null };
        if (hidesMagnitude && origin.Magnitude - stored.Ruling!.SourceMagnitude >= ReportMatcher.UsualMagnitudeDifference - 1e-6)
        {
            var text = $"The source {source} has raised its report to {report} since an operator overruled it. "
                + "The ruling still holds. Check it on the Operations page.";
            return new HealthIssue($"overruled event {eventId}", text, TimeSpan.Zero);
        }

        return null;
    }
}
