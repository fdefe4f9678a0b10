using Aftershock.Models.Catalogs;

namespace Aftershock.Models.Operational;

/// <summary>What the month before an earthquake says about its origin, under the classic model.</summary>
/// <param name="Quake">The earthquake.</param>
/// <param name="Parents">The earlier events that may have triggered it, each with the amount that it adds to their n.</param>
/// <param name="LogRateRatio">The logarithm of the prior rate ratio: the rate where and when it struck, over the quiet rate.</param>
internal sealed record ParentProbabilities(Earthquake Quake, (Earthquake Parent, double Share)[] Parents, double LogRateRatio)
{
    /// <summary>The logarithm of the usual productivity of earthquakes near it, over the world's.</summary>
    public double Setting { get; init; }
}
