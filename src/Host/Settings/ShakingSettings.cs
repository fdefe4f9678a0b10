using Aftershock.Models.Hazard;

namespace Aftershock.Host.Settings;

internal sealed record ShakingSettings
{
    public double Vs30 { get; init; } = ShakingKernel.DefaultVs30;

    public SlabSurface? Slab { get; init; }

    /// <summary>Whether rules and messages get the maps too. In a replay they do not: it must not depend on when a thread ends.</summary>
    public bool FeedsAlerts { get; init; } = true;
}
