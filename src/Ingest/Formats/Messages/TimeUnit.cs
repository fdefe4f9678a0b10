namespace Aftershock.Ingest.Formats.Messages;

/// <summary>How a message gives its times.</summary>
public enum TimeUnit
{
    Iso,

    /// <summary>Since 1970.</summary>
    Seconds,

    /// <summary>Since 1970.</summary>
    Milliseconds,
}
