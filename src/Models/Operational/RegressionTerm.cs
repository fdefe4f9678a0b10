namespace Aftershock.Models.Operational;

/// <summary>One coefficient of the operational model, with its normal prior.</summary>
/// <remarks>See equation 3 of docs/methods/operational.md.</remarks>
/// <param name="Name">The name under which it is stored and shown. Stored models depend on it, so it must not change.</param>
/// <param name="Parameter">The parameter to whose logarithm it adds.</param>
/// <param name="Covariate">What it multiplies.</param>
/// <param name="PriorMean">The prior's mean, which comes from Indonesia's catalogue of 2000 to 2010.</param>
/// <param name="PriorDeviation">The prior's standard deviation.</param>
internal sealed record RegressionTerm(
    string Name, KernelParameter Parameter, EventCovariate Covariate, double PriorMean, double PriorDeviation)
{
    public static IReadOnlyList<RegressionTerm> All { get; } =
    [
        new("productivity.base", KernelParameter.Productivity, EventCovariate.Base, -5.2, 1),
        new("productivity.magnitude", KernelParameter.Productivity, EventCovariate.Magnitude, 1.7, 0.3),
        new("productivity.depth", KernelParameter.Productivity, EventCovariate.Depth, -1.3, 0.7),
        new("productivity.crowding", KernelParameter.Productivity, EventCovariate.LogRateRatio, 1, 0.4),
        new("onset.base", KernelParameter.OmoriC, EventCovariate.Base, -4.2, 1.5),
        new("onset.magnitude", KernelParameter.OmoriC, EventCovariate.Magnitude, 0.2, 0.3),
        new("decay.base", KernelParameter.OmoriP, EventCovariate.Base, 0.2, 0.12),
        new("decay.magnitude", KernelParameter.OmoriP, EventCovariate.Magnitude, 0, 0.04),
        new("scale.base", KernelParameter.SpatialScale, EventCovariate.Base, 0.2, 1),
        new("scale.magnitude", KernelParameter.SpatialScale, EventCovariate.Magnitude, 0.5, 0.3),
        new("scale.rupture", KernelParameter.SpatialScale, EventCovariate.Rupture, 0.5, 0.4),
        new("tail.base", KernelParameter.SpatialQ, EventCovariate.Base, 0.1, 0.4),
        new("shape.base", KernelParameter.GammaShape, EventCovariate.Base, -0.7, 1),
        new("shape.magnitude", KernelParameter.GammaShape, EventCovariate.Magnitude, 0.5, 0.3),
        new("slow-productivity.base", KernelParameter.SlowProductivity, EventCovariate.Base, -4.8, 1),
        new("slow-productivity.magnitude", KernelParameter.SlowProductivity, EventCovariate.Magnitude, 1, 0.4),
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
        EventCovariate.Depth => Math.Clamp(((probabilities.Quake.DepthKm ?? 0) - 30) / 40, 0, 1.5),
        EventCovariate.LogRateRatio => probabilities.LogRateRatio / 5,
        _ => 1,
    };
}
