using Aftershock.Models.Hazard;

namespace Aftershock.Host.Settings;

internal sealed record ShakingSettings
{
    public double Vs30 { get; init; } = ShakingKernel.DefaultVs30;

    public SlabSurface? Slab { get; init; }
}
