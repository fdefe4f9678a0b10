using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>A report in the store. One that was withdrawn, or merged into another by its source, is kept too but has no event.</summary>
public sealed record StoredReport(Report Report, bool Withdrawn, long? EventId)
{
    /// <summary>Whether it belongs to an event that prefers another report.</summary>
    public bool IsSecondary { get; init; }
}
