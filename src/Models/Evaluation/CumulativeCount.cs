namespace Aftershock.Models.Evaluation;

/// <summary>The modelled events up to a time, and the integral of the model's rate up to then. Gaps add to neither.</summary>
public sealed record CumulativeCount(DateTimeOffset Time, int Observed, double Expected);
