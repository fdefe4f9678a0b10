namespace Aftershock.Models.Evaluation;

/// <summary>Another program's forecast of a count. <c>LogScore</c> is the logarithm of its probability for the observed count.</summary>
internal sealed record ReferenceForecast(CountQuantiles Quantiles, double? Mean, double? LogScore)
{
    /// <summary>The count that the other program saw, if it is known.</summary>
    public double? Observed { get; init; }
}
