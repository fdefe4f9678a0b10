namespace Aftershock.Ingest.Reports;

/// <summary>The content of a file, a reply or a message. It is stored whole or not at all.</summary>
public sealed record ReportBatch
{
    public IReadOnlyList<Report> Reports { get; init; } = [];

    public IReadOnlyList<Withdrawal> Withdrawals { get; init; } = [];

    public IReadOnlyList<Skipped> Skipped { get; init; } = [];

    /// <summary>Set for a broker's retained copy, which must not undo a later revision or withdrawal: only new ids are taken.</summary>
    public bool MayBeOutdated { get; init; }

    /// <summary>
    /// Set when the source has just listed these reports. They then apply whatever their update times are, because splitting an event can
    /// move its update time back.
    /// </summary>
    public bool IsCurrent { get; init; }

    public IReadOnlyList<Rejection> Rejections { get; init; } = [];

    /// <summary>What is known to be complete once this batch is stored.</summary>
    public Coverage? Coverage { get; init; }

    /// <summary>Set for a file that an operator imports. Its magnitudes need no confirmation, however large they are.</summary>
    internal bool IsImported { get; init; }

    internal static ReportBatch Join(IEnumerable<ReportBatch> parts)
    {
        var all = parts.ToList();
        return new ReportBatch
        {
            Reports = [.. all.SelectMany(part => part.Reports)],
            Withdrawals = [.. all.SelectMany(part => part.Withdrawals)],
            Skipped = [.. all.SelectMany(part => part.Skipped)],
        };
    }
}
