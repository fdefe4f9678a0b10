namespace Aftershock.Host.Settings;

/// <summary>When the models are fitted again. The first three are the settings under "refit".</summary>
internal sealed record RefitOptions
{
    public TimeSpan Interval { get; init; } = TimeSpan.FromDays(1);

    /// <summary>This many new events in a region bring its refit forward.</summary>
    public int BurstEvents { get; init; } = 50;

    public TimeSpan ClusterInterval { get; init; } = TimeSpan.FromDays(7);

    /// <summary>By default one core is left to reports and alerts.</summary>
    public int EtasThreads { get; init; } = Math.Max(1, Environment.ProcessorCount - 1);

    public int ClusterThreads { get; init; } = Math.Max(1, Environment.ProcessorCount - 1);
}
