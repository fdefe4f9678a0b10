using Aftershock.Models.Etas;
using MathNet.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// The Omori density as a short sum of exponentials, g(t) ≈ Σ weight · e^(−rate · t), slowest first, within 0.02 percent for
/// a century. It is the trapezoid rule on (1 + t/c)^(−p) = 1/Γ(p) ∫ e^(p u) exp(−e^u (1 + t/c)) du.
/// </summary>
internal sealed class OmoriExpansion
{
    private const double LongestDelayDays = 36525;
    private const double Tolerance = 1e-4;

    public OmoriExpansion(EtasParameters parameters)
    {
        var (c, p) = (parameters.CDays, parameters.P);
        var step = Step(p);
        var factor = (p - 1) / c * step / SpecialFunctions.Gamma(p);
        var slowest = Math.Log(0.1 * c / LongestDelayDays);

        // The endless run of slower terms is a geometric series, and acts as one term at its mean rate.
        var lumpedWeight = Math.Exp(p * slowest) / (Math.Exp(p * step) - 1);
        var lumpedRate = Math.Exp((p + 1) * slowest) / (Math.Exp((p + 1) * step) - 1) / lumpedWeight;
        List<double> weights = [factor * lumpedWeight], rates = [lumpedRate / c];
        for (var u = slowest; Math.Exp(u) < 14 + (2.5 * p); u += step)
        {
            weights.Add(factor * Math.Exp((p * u) - Math.Exp(u)));
            rates.Add(Math.Exp(u) / c);
        }

        (Weights, RatesPerDay) = ([.. weights], [.. rates]);
    }

    public double[] Weights { get; }

    public double[] RatesPerDay { get; }

    /// <summary>The rule's relative error is 2 |Γ(p + 2πi/h)| / Γ(p), here by Stirling's formula.</summary>
    private static double Step(double p)
    {
        var step = 1.0;
        while (2 * Constants.Sqrt2Pi * Math.Pow(p + (Math.Tau / step), p - 0.5) * Math.Exp(-Math.PI * Math.PI / step)
            > Tolerance * SpecialFunctions.Gamma(p))
        {
            step *= 0.98;
        }

        return step;
    }
}
