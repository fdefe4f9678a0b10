using System.Text;

namespace Aftershock.Ingest.Reports;

/// <summary>The deletion of a report by its source. USGS often gives only the origin of a deleted event, and no id.</summary>
public sealed record Withdrawal(string Source, string? Id, Origin? Origin, DateTimeOffset? UpdatedAt)
{
    /// <summary>The event's other ids, joined by commas. We may know it only by one of these.</summary>
    public string Aliases { get; init; } = "";

    internal string[] Ids => [.. Aliases.Split(',', StringSplitOptions.RemoveEmptyEntries).Prepend(Id).OfType<string>()];
}

/// <summary>A skipped record: a row, feature or message that could not be used, and the reason.</summary>
public sealed record Skipped(string Where, string Reason);

/// <summary>A message or reply that could not be used. The start of its content is stored, to help with fixing the sender.</summary>
public sealed record Rejection(DateTimeOffset Time, string Source, string Where, string Reason, string Content)
{
    private const int MaxBytes = 4096;

    internal static Rejection Create(DateTimeOffset time, string source, Skipped cause, ReadOnlySpan<byte> content) =>
        new(time, source, cause.Where, cause.Reason, Encoding.UTF8.GetString(content[..Math.Min(content.Length, MaxBytes)]));
}

/// <summary>What a file, a reply or a message held. It is stored whole or not at all.</summary>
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
