namespace Aftershock.Host.Settings;

/// <summary>The settings under "log".</summary>
internal sealed record LogOptions
{
    public LogFormat Format { get; init; }

    public LogLevel Level { get; init; } = LogLevel.Information;
}
