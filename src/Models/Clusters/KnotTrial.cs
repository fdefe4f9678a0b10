namespace Aftershock.Models.Clusters;

/// <summary>The result of a fit with one of the numbers of knots that were tried.</summary>
public sealed record KnotTrial(int Knots, double EffectiveDegrees, double TrendAic, double Aic);
