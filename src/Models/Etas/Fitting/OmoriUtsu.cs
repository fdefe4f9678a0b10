using Aftershock.Models.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The Omori-Utsu law, K/(t + c)^p aftershocks a day, fitted to one sequence by maximum likelihood.</summary>
/// <remarks>Ogata (1983), doi:10.4294/jpe1952.31.115.</remarks>
public sealed record OmoriUtsu(int Events, Estimate K, Estimate CDays, Estimate P, double LogLikelihood, IReadOnlyList<string> AtBound)
{
    private const int MinEvents = 10;

    private static readonly (double Min, double Max) LogCRange = (Math.Log(1e-6), Math.Log(100));
    private static readonly (double Min, double Max) PRange = (0.05, 5);

    public double Aic => 6 - (2 * LogLikelihood);

    /// <summary>Fits the aftershocks whose delays fall in a window. Unlike in ETAS, p may be 1 or less.</summary>
    /// <exception cref="InvalidInputException">The window has too few.</exception>
    public static OmoriUtsu Fit(IEnumerable<double> delaysDays, double fromDays, double toDays)
    {
        var delays = delaysDays.Where(delay => delay > 0 && delay >= fromDays && delay < toDays).ToArray();
        if (delays.Length < MinEvents)
        {
            throw new InvalidInputException(
                $"too few aftershocks to fit: there are {delays.Length}, and at least {MinEvents} are needed");
        }

        // K has a closed form, and for any c the likelihood is concave in p. In c it need not be, so a scan brackets the maximum.
        var logC = GoldenSection.ScanAndMaximize(x => BestP(x).Value, LogCRange.Min, LogCRange.Max, 40, 1e-7);
        var c = Math.Exp(logC);
        var (p, logLikelihood) = BestP(logC);
        var k = delays.Length / Integral(c, p, fromDays, toDays);
        var atBound = new List<string>();
        if (!IsInside(logC, LogCRange))
        {
            atBound.Add("c");
        }

        if (!IsInside(p, PRange))
        {
            atBound.Add("p");
        }

        var errors = atBound.Count == 0 ? Errors(k, c, p, fromDays, toDays) : [null, null, null];
        return new OmoriUtsu(delays.Length, new(k, errors[0]), new(c, errors[1]), new(p, errors[2]), logLikelihood, atBound);

        (double P, double Value) BestP(double logDelay)
        {
            var delay = Math.Exp(logDelay);
            var n = delays.Length;
            var sumOfLogs = delays.Sum(t => Math.Log(t + delay));
            var best = GoldenSection.Maximize(ProfileLogLikelihood, PRange.Min, PRange.Max, 1e-7);
            return (best, ProfileLogLikelihood(best));

            double ProfileLogLikelihood(double power) =>
                (n * Math.Log(n / Integral(delay, power, fromDays, toDays))) - (power * sumOfLogs) - n;
        }
    }

    /// <summary>Returns the number of aftershocks expected between two delays.</summary>
    public double Expected(double fromDays, double toDays) => K.Value * Integral(CDays.Value, P.Value, fromDays, toDays);

    private static double Integral(double c, double p, double fromDays, double toDays) =>
        Math.Pow(fromDays + c, 1 - p) * OmoriIntegral.UpTo(toDays - fromDays, fromDays + c, p).Value;

    private static bool IsInside(double value, (double Min, double Max) range) =>
        value > range.Min + 1e-3 && value < range.Max - 1e-3;

    /// <summary>Returns the standard errors from the expected information, ∫ λ ∇ln λ ∇ln λᵀ dt, integrated over ln(t + c).</summary>
    private static double?[] Errors(double k, double c, double p, double fromDays, double toDays)
    {
        Func<double, double>[] gradient = [_ => 1, u => -p * c * Math.Exp(-u), u => -u];
        var information = DenseMatrix.Create(3, 3, (a, b) => Integrate.GaussLegendre(
            u => k * Math.Exp((1 - p) * u) * gradient[a](u) * gradient[b](u), Math.Log(fromDays + c), Math.Log(toDays + c), 64));
        double[] scales = [k, c, 1];
        return [.. information.Inverse().Diagonal()
            .Select((variance, a) => variance > 0 ? scales[a] * Math.Sqrt(variance) : (double?)null)];
    }
}
