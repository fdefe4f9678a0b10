using System.Runtime.CompilerServices;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Finds the parameters that maximise the likelihood for the very background that they imply. Passes over the pairs are what
/// costs, so each step is settled together with the background, on triggered rates extrapolated from the last pass.
/// That makes the joint iteration converge quadratically, where alternating between the two converges linearly.
/// </summary>
internal sealed class NewtonSearch(EtasLikelihood likelihood, Declustering declustering, IReadOnlyList<int> movable)
{
    private const int MostIterations = 100;
    private const int MostHalvings = 12;

    /// <summary>Searches on from a pass, and reports each point reached.</summary>
    public (TriggerPass Pass, bool Converged) Run(TriggerPass pass, Action<TriggerPass> reached)
    {
        declustering.Settle(_ => pass.Moments.Rates, () => 0.03);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (step, gain, settled) = SettleStep(pass);
            reached(pass);

            // The gain is half the squared length of the step in standard errors.
            if (settled && (gain < 1e-9 || (gain < 5e-5 && NewtonStep.Length(step) < 1e-3)))
            {
                return (pass, true);
            }

            if (Climb(pass, step) is not { } higher)
            {
                return (pass, settled && gain < 1e-3);
            }

            pass = higher;
        }

        return (pass, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Gradient(TriggerPass pass, double[] background)
    {
        var (rates, slopes) = (pass.Moments.Rates, pass.Moments.Slopes);
        var gradient = Array.ConvertAll(pass.Integral.Gradient, value => -value);
        for (var j = 0; j < rates.Length; j++)
        {
            var inverse = 1 / (background[j] + rates[j]);
            for (var a = 0; a < Theta.Count; a++)
            {
                gradient[a] += inverse * slopes[(j * Theta.Count) + a];
            }
        }

        return gradient;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Extrapolate(TriggerMoments moments, double[] step, double[] extrapolated)
    {
        for (var j = 0; j < extrapolated.Length; j++)
        {
            var change = 0.0;
            for (var a = 0; a < Theta.Count; a++)
            {
                change += step[a] * moments.Slopes[(j * Theta.Count) + a];
            }

            var rate = moments.Rates[j];
            extrapolated[j] = rate > 0 ? rate * Math.Exp(Math.Clamp(change / rate, -3, 3)) : 0;
        }

        return extrapolated;
    }

    private (double[] Step, double Gain, bool Settled) SettleStep(TriggerPass pass)
    {
        var newton = new NewtonStep(pass.Theta, pass.LogLikelihood(declustering.Background), movable);
        var extrapolated = new double[pass.Moments.Rates.Length];
        double[] gradient = [], step = [];
        var settled = declustering.Settle(
            background =>
            {
                gradient = Gradient(pass, background.Rates);
                step = newton.For(gradient);
                return Extrapolate(pass.Moments, step, extrapolated);
            },
            () => Math.Max(2e-5, 0.05 * Math.Pow(NewtonStep.Length(step), 2)));
        return (step, gradient.Zip(step, (slope, length) => slope * length).Sum() / 2, settled);
    }

    private TriggerPass? Climb(TriggerPass from, double[] step)
    {
        var height = from.LogLikelihood(declustering.Background).Value;
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            var share = Math.ScaleB(1, -halving);
            var candidate = likelihood.Evaluate([.. from.Theta.Zip(step, (value, change) => value + (share * change))]);
            if (candidate.LogLikelihood(declustering.Background).Value > height - 1e-7)
            {
                return candidate;
            }
        }

        return null;
    }
}
