namespace Aftershock.Ingest.Reports;

/// <summary>A skipped record: a row, feature or message that could not be used, and the reason.</summary>
public sealed record Skipped(string Where, string Reason)
{
    /// <summary>The record's magnitude, if that much could be read.</summary>
    internal double? Magnitude { get; init; }

    /// <summary>The id of a feature, by which its source can be asked for it again.</summary>
    internal string? EventId { get; init; }
}
