using Aftershock.Models.Simulation;

namespace Aftershock.Models.Evaluation;

/// <summary>The quantiles of a forecast count at 2.5, 25, 50, 75 and 97.5 percent.</summary>
internal sealed record CountQuantiles(double Low, double? LowerQuartile, double Median, double? UpperQuartile, double High)
{
    public static CountQuantiles From(CountForecast x) => new(x.Low, x.Quantile(0.25), x.Median, x.Quantile(0.75), x.High);

    /// <summary>The mean of the pinball losses of the median and the 95 percent range, on ln(1 + count). Lower is better.</summary>
    public double Loss(int observed)
    {
        return (Pinball(Low, 0.025) + Pinball(Median, 0.5) + Pinball(High, 0.975)) / 3;

        double Pinball(double quantile, double level) =>
            2 * ((observed < quantile ? 1 : 0) - level) * (Math.Log(1 + quantile) - Math.Log(1 + observed));
    }

    public bool Range95Holds(int observed) => observed >= Low && observed <= High;

    public bool? Range50Holds(int observed) =>
        LowerQuartile is { } lower && UpperQuartile is { } upper ? observed >= lower && observed <= upper : null;
}
