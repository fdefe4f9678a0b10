namespace Aftershock.Models.Clusters;

/// <summary>The result for one term of a trend.</summary>
/// <param name="Name">The covariate's name, or both names for the tensor product.</param>
/// <param name="EffectiveDegrees">Its effective degrees of freedom: 1 is a straight line.</param>
/// <param name="Smoothing">γ for each of its penalties, for distances in units of 100 km.</param>
/// <param name="KnotsKm">The knots of a spline; empty for other terms.</param>
public sealed record TermSummary(string Name, double EffectiveDegrees, IReadOnlyList<double> Smoothing, IReadOnlyList<double> KnotsKm);
