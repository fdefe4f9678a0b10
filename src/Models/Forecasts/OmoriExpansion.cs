using Aftershock.Models.Etas;
using Aftershock.Models.Triggers;
using MathNet.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// Approximates Omori laws by short sums of the same exponentials, (t + c)^(−p) ≈ Σ weight · e^(−rate · t), slowest first, within 0.02
/// percent for a century. It is the trapezoid rule on (t + c)^(−p) = 1/Γ(p) ∫ e^(p u) exp(−e^u (t + c)) du.
/// </summary>
internal sealed class OmoriExpansion
{
    private const double SlowestRatePerDay = 0.1 / 36525;
    private const double Tolerance = 1e-4;

    private readonly double _step;

    /// <summary>Creates an expansion for the given laws, and any between them. The first must be the one that lasts longest.</summary>
    public OmoriExpansion(params OmoriLaw[] laws)
    {
        var c = laws.Min(law => law.CDays);
        var steepest = laws.Max(law => law.P);
        var p = laws[0].P;
        _step = Step(steepest);

        // All slower terms together are a geometric series, and act as one term at their mean rate.
        List<double> rates = [SlowestRatePerDay * (Math.Exp(p * _step) - 1) / (Math.Exp((p + 1) * _step) - 1)];
        for (var rate = SlowestRatePerDay; rate * c < 14 + (2.5 * steepest); rate *= Math.Exp(_step))
        {
            rates.Add(rate);
        }

        RatesPerDay = [.. rates];
    }

    public OmoriExpansion(EtasParameters parameters)
        : this(OmoriLaw.Density(parameters))
    {
    }

    public double[] RatesPerDay { get; }

    public double[] Weights(OmoriLaw law) => ApplyWeights(law, Array.ConvertAll(RatesPerDay, _ => 1.0));

    /// <summary>Multiplies the remaining share of each of the first terms by its weight in a law, in place.</summary>
    public double[] ApplyWeights(OmoriLaw law, double[] remaining)
    {
        var growth = Math.Exp(law.P * _step);
        var power = law.K * _step / SpecialFunctions.Gamma(law.P) * Math.Pow(SlowestRatePerDay, law.P);
        for (var k = 0; k < remaining.Length; k++)
        {
            remaining[k] *= (k == 0 ? power / (growth - 1) : power) * Math.Exp(-RatesPerDay[k] * law.CDays);
            if (k > 0)
            {
                power *= growth;
            }
        }

        return remaining;
    }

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
