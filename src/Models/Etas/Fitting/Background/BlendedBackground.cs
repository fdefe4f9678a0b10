namespace Aftershock.Models.Etas.Fitting;

/// <summary>A classic background in which a fixed share of each background event is spread by the cluster model's trend.</summary>
internal sealed class BlendedBackground(SmoothedBackground kernels, double[] trendPerKm2, double observedDays) : IBackgroundShape
{
    /// <summary>The likelihood cannot choose this. Each event's own kernel explains it, so the kernels would take everything.</summary>
    public const double TrendShare = 0.5;

    public double Evaluate(double[] probabilities, double[] rates)
    {
        var integral = kernels.Evaluate(probabilities, rates);
        for (var j = 0; j < rates.Length; j++)
        {
            rates[j] = ((1 - TrendShare) * rates[j]) + (TrendShare * integral / observedDays * trendPerKm2[j]);
        }

        return integral;
    }
}
