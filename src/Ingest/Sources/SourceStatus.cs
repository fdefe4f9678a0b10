using System.Text.Json.Serialization;
using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources;

/// <summary>The status of a source at one instant.</summary>
public sealed record SourceStatus(string Name, SourceState State)
{
    public DateTimeOffset? LastContactAt { get; init; }

    /// <summary>Why it is failing; null while it works.</summary>
    public string? Error { get; init; }

    /// <summary>The share of the history that is downloaded, while that goes on.</summary>
    public double? Progress { get; init; }

    /// <summary>Reports since the start, repeats included.</summary>
    public long Received { get; init; }

    /// <summary>Messages, features and whole replies that were malformed, since the start.</summary>
    public long Rejected { get; init; }

    public Skipped? LastRejection { get; init; }

    /// <summary>Polls and connections that failed, since the start.</summary>
    public long Failures { get; init; }

    /// <summary>The time of its newest earthquake, while it answers but has listed none for improbably long.</summary>
    [JsonInclude]
    internal DateTimeOffset? QuietSince { get; init; }

    /// <summary>The latest rejected report for each large magnitude.</summary>
    [JsonInclude]
    internal IReadOnlyList<RejectedEarthquake> RejectedEarthquakes { get; init; } = [];
}
