using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using static System.FormattableString;

namespace Aftershock.Host.Health;

/// <summary>Lists the recent reports that no forecast uses, but that may be of a large earthquake.</summary>
internal sealed class DoubtfulReportIssues(CatalogRepository catalog, TimeProvider clock)
{
    private const double NotableDifference = ReportMatcher.UsualMagnitudeDifference - 1e-6;
    private const string RulingHolds = "The ruling still holds. Check it on the Operations page.";

    private static readonly TimeSpan MaxAge = TimeSpan.FromDays(7);

    public IEnumerable<HealthIssue> Detect()
    {
        var ruled = catalog.GetRuledOrExcluded(clock.GetUtcNow() - MaxAge);
        return ruled.Select(stored => DescribeHeld(stored) ?? DescribeRevision(stored) ?? DescribeLaterSource(stored, ruled))
            .OfType<HealthIssue>()
            .DistinctBy(issue => issue.Subject);
    }

    private static long? EventIdOf(StoredReport stored) => stored.EventId ?? stored.ExcludedFromEventId;

    private static string Name(Report report, long? eventId) =>
        Invariant($"M{report.Origin.Magnitude:0.0} at {report.Origin.Time.ToIso()} (event {eventId})");

    private static HealthIssue? DescribeHeld(StoredReport stored)
    {
        if (stored is not { IsHeld: true, Counts: true, Withdrawn: false })
        {
            return null;
        }

        // A withdrawal would take the true earthquake away with the implausible report.
        var advice = stored.EventId is null
            ? "Restore, correct or withdraw it on the Operations page."
            : "The event stands meanwhile with a lower magnitude. Accept the report or correct the magnitude on the Operations page.";
        var text = $"The source {stored.Report.Source} alone reports an {Name(stored.Report, EventIdOf(stored))}. "
            + $"That is larger than any earthquake on record, so it waits for a second source. {advice}";
        return new HealthIssue($"held event {EventIdOf(stored)}", text, TimeSpan.Zero);
    }

    /// <summary>A lower magnitude is news too, since the source may have mended the very mistake for which it was overruled.</summary>
    private static HealthIssue? DescribeRevision(StoredReport stored)
    {
        if (stored is not { Withdrawn: false, Ruling: { } ruling })
        {
            return null;
        }

        var magnitude = stored.Report.Origin.Magnitude;
        var hidesMagnitude = ruling is { IsWithdrawn: true } or { IsDuplicate: true } or { Correction.Magnitude: not null };
        var isRaised = hidesMagnitude && magnitude - ruling.SourceMagnitude >= NotableDifference;
        var staysAboveRuling = ruling.IsWithdrawn || magnitude - ruling.Correction?.Magnitude >= NotableDifference;
        var isLowered = staysAboveRuling && ruling.SourceMagnitude - magnitude >= NotableDifference;
        if (!isRaised && !isLowered)
        {
            return null;
        }

        var text = $"The source {stored.Report.Source} has {(isRaised ? "raised" : "lowered")} its report to "
            + $"{Name(stored.Report, EventIdOf(stored))} since an operator overruled it. {RulingHolds}";
        return new HealthIssue($"overruled event {EventIdOf(stored)}", text, TimeSpan.Zero);
    }

    /// <summary>A corrected magnitude also hides that of a source that joins the event later, which the operator has not seen.</summary>
    private HealthIssue? DescribeLaterSource(StoredReport stored, List<StoredReport> ruled)
    {
        if (stored is not { EventId: { } eventId, Ruling.Correction.Magnitude: { } corrected })
        {
            return null;
        }

        var later = catalog.ReportsOf(eventId).Find(report =>
            report.Origin.Magnitude - corrected >= NotableDifference && !ruled.Exists(x => x.Key == (report.Source, report.Id)));
        if (later is null)
        {
            return null;
        }

        var text = $"The source {later.Source} has reported an {Name(later, eventId)} since an operator gave it a lower magnitude. ";
        return new HealthIssue($"overruled event {eventId}", text + RulingHolds, TimeSpan.Zero);
    }
}
