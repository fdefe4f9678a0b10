namespace Aftershock.Ingest.Formats;

/// <summary>Options for what a file does not say itself, such as its time zone.</summary>
public sealed record ReadOptions
{
    /// <summary>The zone of times that name none. Without it they are UTC, with a warning.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    public DateOrder DateOrder { get; init; }

    /// <summary>When set, events dated after it are skipped.</summary>
    public DateTimeOffset? Now { get; init; }

    public Action<string>? Warn { get; init; }

    /// <summary>The feed or sender being read. It is the source of all the reports, whatever their content suggests.</summary>
    internal string? Source { get; init; }
}
