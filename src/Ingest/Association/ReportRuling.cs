using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Association;

/// <summary>What operators have decided about one report. It is stored with the report, so it outlives the source's revisions.</summary>
internal sealed record ReportRuling
{
    /// <summary>The report does not count, although its source may still list it.</summary>
    public bool IsWithdrawn { get; init; }

    /// <summary>The report counts, although its source may have withdrawn it.</summary>
    public bool IsRestored { get; init; }

    public OriginCorrection? Correction { get; init; }

    public Ellipse? Rupture { get; init; }

    /// <summary>Reports with the same number are always one event, and reports with different numbers never are.</summary>
    public long? Group { get; init; }

    /// <summary>The report was merged into another event, whose values are preferred to its own.</summary>
    public bool IsDuplicate { get; init; }

    /// <summary>The source's magnitude when the ruling was made. A much different one since is a reason to look again.</summary>
    public double? SourceMagnitude { get; init; }
}
