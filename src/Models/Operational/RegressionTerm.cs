namespace Aftershock.Models.Operational;

/// <summary>One coefficient of the operational model. <see cref="WorldPriors"/> has its prior.</summary>
/// <remarks>See equation 3 of docs/methods/operational.md.</remarks>
/// <param name="Name">The name under which it is stored and shown. Stored models depend on it, so it must not change.</param>
/// <param name="Parameter">The parameter to whose logarithm it adds.</param>
/// <param name="Covariate">What it multiplies.</param>
/// <param name="Start">Where the worldwide fit starts from.</param>
/// <param name="NetworkDeviation">How much it may differ, as a standard deviation, in a catalogue unlike the worldwide one.</param>
internal sealed record RegressionTerm(
    string Name, KernelParameter Parameter, EventCovariate Covariate, double Start, double NetworkDeviation)
{
    public static IReadOnlyList<RegressionTerm> All { get; } =
    [
        new("productivity.base", KernelParameter.Productivity, EventCovariate.Base, -5.2, 1),
        new("productivity.magnitude", KernelParameter.Productivity, EventCovariate.Magnitude, 1.7, 0.3),
        new("productivity.rupture", KernelParameter.Productivity, EventCovariate.Rupture, 0.5, 0.3),
        new("productivity.setting", KernelParameter.Productivity, EventCovariate.Setting, 1, 0.3),
        new("productivity.depth", KernelParameter.Productivity, EventCovariate.Depth, -1.3, 0.7),
        new("productivity.crowding", KernelParameter.Productivity, EventCovariate.LogRateRatio, 1, 0.4),
        new("productivity.small", KernelParameter.Productivity, EventCovariate.Small, 0, 0.6),
        new("onset.base", KernelParameter.OmoriC, EventCovariate.Base, -4.2, 1.5),
        new("onset.magnitude", KernelParameter.OmoriC, EventCovariate.Magnitude, 0.2, 0.3),
        new("onset.rupture", KernelParameter.OmoriC, EventCovariate.Rupture, 0.3, 0.4),
        new("decay.base", KernelParameter.OmoriP, EventCovariate.Base, 0.2, 0.12),
        new("decay.magnitude", KernelParameter.OmoriP, EventCovariate.Magnitude, 0, 0.04),
        new("scale.base", KernelParameter.SpatialScale, EventCovariate.Base, 0.2, 1),
        new("scale.magnitude", KernelParameter.SpatialScale, EventCovariate.Magnitude, 0.5, 0.3),

        // Ruptures take the place of these circles, so it matters only where a benchmark compares the two.
        new("scale.rupture", KernelParameter.SpatialScale, EventCovariate.Rupture, 0.9, 0.4),
        new("scale.crowding", KernelParameter.SpatialScale, EventCovariate.LogRateRatio, 0, 0.4),
        new("scale.small", KernelParameter.SpatialScale, EventCovariate.Small, 0, 0.6),
        new("scale.depth", KernelParameter.SpatialScale, EventCovariate.Depth, 0, 0.4),
        new("tail.base", KernelParameter.SpatialQ, EventCovariate.Base, 0.1, 0.4),
        new("tail.crowding", KernelParameter.SpatialQ, EventCovariate.LogRateRatio, 0, 0.4),
        new("shape.base", KernelParameter.GammaShape, EventCovariate.Base, -0.7, 1),
        new("shape.magnitude", KernelParameter.GammaShape, EventCovariate.Magnitude, 0.5, 0.3),
        new("shape.rupture", KernelParameter.GammaShape, EventCovariate.Rupture, 0, 0.4),
        new("slow-productivity.base", KernelParameter.SlowProductivity, EventCovariate.Base, -4.8, 1),
        new("slow-productivity.magnitude", KernelParameter.SlowProductivity, EventCovariate.Magnitude, 1, 0.4),
        new("slow-productivity.depth", KernelParameter.SlowProductivity, EventCovariate.Depth, -0.7, 0.7),
        new("slow-productivity.crowding", KernelParameter.SlowProductivity, EventCovariate.LogRateRatio, -0.5, 0.7),
        new("slow-scale.base", KernelParameter.SlowSpatialScale, EventCovariate.Base, 0.7, 1),
        new("slow-scale.magnitude", KernelParameter.SlowSpatialScale, EventCovariate.Magnitude, 0.4, 0.3),
        new("slow-decay.base", KernelParameter.SlowOmoriP, EventCovariate.Base, 0.02, 0.12),
        new("slow-tail.base", KernelParameter.SlowSpatialQ, EventCovariate.Base, 0, 0.4),
    ];

    /// <summary>Returns the value that the coefficient multiplies.</summary>
    public double ValueFor(ParentProbabilities probabilities, double minMagnitude) => Covariate switch
    {
        EventCovariate.Magnitude => probabilities.Quake.Magnitude - minMagnitude,

        // From about M6 the rupture outgrows the error of location.
        EventCovariate.Rupture => Math.Max(0, probabilities.Quake.Magnitude - 6),

        // Events near and under the threshold have the poorest locations and magnitudes.
        EventCovariate.Small => Math.Max(0, minMagnitude + 0.3 - probabilities.Quake.Magnitude),
        EventCovariate.Depth => Math.Clamp(((probabilities.Quake.DepthKm ?? 0) - 30) / 40, 0, 1.5),
        EventCovariate.LogRateRatio => probabilities.LogRateRatio / 5,

        // The map is of mainshocks. Small earthquakes differ far less from place to place.
        EventCovariate.Setting => probabilities.Setting * Math.Clamp((probabilities.Quake.Magnitude - 5) / 1.5, 0, 1),
        _ => 1,
    };
}
