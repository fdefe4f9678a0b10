namespace Aftershock.Models.Operational.Fitting;

/// <summary>
/// An earlier event that stands for <paramref name="Weight"/> like it, with the number of aftershocks that it had by then.
/// </summary>
internal readonly record struct SampledPair(int Source, float Weight, float SquaredDistanceKm2, float Count)
{
    /// <summary>The density of its rupture at the later event, which no coefficient changes. It is NaN if it has no rupture.</summary>
    public float RuptureDensity { get; init; } = float.NaN;
}
