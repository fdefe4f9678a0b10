namespace Aftershock.Ingest.Reports;

/// <summary>A source takes a report back. USGS often gives no id for that, only the origin.</summary>
public sealed record Withdrawal(string Source, string? Id, Origin? Origin, DateTimeOffset? UpdatedAt);

/// <summary>A row, feature or message that could not be used, and why.</summary>
public sealed record Skipped(string Where, string Reason);

/// <summary>What a file, a reply or a message held. It is stored whole or not at all.</summary>
public sealed record ReportBatch
{
    public IReadOnlyList<Report> Reports { get; init; } = [];

    public IReadOnlyList<Withdrawal> Withdrawals { get; init; } = [];

    public IReadOnlyList<Skipped> Skipped { get; init; } = [];

    /// <summary>What is known to be complete once this batch is stored.</summary>
    public Coverage? Coverage { get; init; }
}
