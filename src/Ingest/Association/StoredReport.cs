using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>A report in the store. One that was withdrawn, or merged into another by its source, is kept too but has no event.</summary>
public sealed record StoredReport(Report Report, bool Withdrawn, long? EventId)
{
    /// <summary>No earthquake has been measured above this, so a report that is larger is most likely a mistake.</summary>
    private const double MaxPlausibleMagnitude = 9.5;

    /// <summary>Whether it belongs to an event that prefers another report.</summary>
    public bool IsSecondary { get; init; }

    internal ReportRuling? Ruling { get; init; }

    /// <summary>Its magnitude is implausible, so it waits for a second source or an operator.</summary>
    internal bool IsHeld { get; init; }

    /// <summary>The event that ended with this report, or for which it is held. An operator restores the report by that id.</summary>
    internal long? ExcludedFromEventId { get; init; }

    /// <summary>Whether it takes part in association.</summary>
    internal bool Counts => Ruling?.IsWithdrawn != true && (!Withdrawn || Ruling?.IsRestored == true);

    /// <summary>The report with an operator's correction, if it has one.</summary>
    internal Report Corrected => Ruling?.Correction is { } correction ? Report with { Origin = correction.ApplyTo(Report.Origin) } : Report;

    internal bool IsDuplicate => Ruling?.IsDuplicate == true;

    internal bool IsImplausible => Corrected.Origin.Magnitude > MaxPlausibleMagnitude;

    internal (string Source, string Id) Key => (Report.Source, Report.Id);
}
