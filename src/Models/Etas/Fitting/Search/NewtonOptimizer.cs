using System.Runtime.CompilerServices;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Newton's method. Passes over the pairs are what costs, so each step is settled together with the background, on triggered
/// rates extrapolated from the last pass. That makes the joint iteration converge quadratically,
/// where alternating between the two converges linearly.
/// </summary>
internal sealed class NewtonOptimizer(EtasLikelihood likelihood, StochasticDeclustering declustering, ParameterConstraints space) : IEtasOptimizer
{
    private const int MostIterations = 100;
    private const int MostHalvings = 12;

    // After a step longer than this, the next is sure to be long enough to regroup the sources anyway.
    private const double LongStep = 0.2;

    public (LikelihoodEvaluation Pass, bool Converged) Run(LikelihoodEvaluation pass, Action<LikelihoodEvaluation> reached)
    {
        declustering.Settle(_ => pass.Moments.Rates, () => 0.03);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (step, gain, settled) = SettleStep(pass);
            reached(pass);

            // The gain is half the squared length of the step in standard errors.
            if (settled && !pass.IsRough && (gain < 1e-9 || (gain < 5e-5 && NewtonStep.Length(step) < 1e-3)))
            {
                return (pass, true);
            }

            if (Climb(pass, step) is not { } higher)
            {
                return (pass, settled && !pass.IsRough && gain < 1e-3);
            }

            pass = higher;
        }

        return (pass, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Gradient(LikelihoodEvaluation pass, double[] background)
    {
        var rates = pass.Moments.Rates;
        var slopes = pass.Moments.Slopes;
        var gradient = Array.ConvertAll(pass.Integral.Gradient, value => -value);
        for (var j = 0; j < rates.Length; j++)
        {
            var inverse = 1 / (background[j] + rates[j]);
            for (var a = 0; a < TransformedParameters.Count; a++)
            {
                gradient[a] += inverse * slopes[(j * TransformedParameters.Count) + a];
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
            for (var a = 0; a < TransformedParameters.Count; a++)
            {
                change += step[a] * moments.Slopes[(j * TransformedParameters.Count) + a];
            }

            var rate = moments.Rates[j];
            extrapolated[j] = rate > 0 ? rate * Math.Exp(Math.Clamp(change / rate, -3, 3)) : 0;
        }

        return extrapolated;
    }

    private (double[] Step, double Gain, bool Settled) SettleStep(LikelihoodEvaluation pass)
    {
        var newton = new NewtonStep(pass.Theta, space.Reduce(pass.LogLikelihood(declustering.Background), pass.Theta), space.Movable);
        var extrapolated = new double[pass.Moments.Rates.Length];
        double[] gradient = [], step = [];
        var settled = declustering.Settle(
            background =>
            {
                gradient = space.Reduce(Gradient(pass, background.Rates), pass.Theta);
                step = newton.For(gradient);
                return Extrapolate(
                    pass.Moments, [.. space.Move(pass.Theta, step, 1).Zip(pass.Theta, (to, from) => to - from)], extrapolated);
            },
            () => Math.Max(2e-5, 0.05 * Math.Pow(NewtonStep.Length(step), 2)));
        return (step, gradient.Zip(step, (slope, length) => slope * length).Sum() / 2, settled);
    }

    private LikelihoodEvaluation? Climb(LikelihoodEvaluation from, double[] step)
    {
        var height = from.Value(declustering.Background);
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            var candidate = likelihood.Evaluate(
                space.Move(from.Theta, step, Math.ScaleB(1, -halving)), rough: NewtonStep.Length(step) > LongStep);
            if (candidate.Value(declustering.Background) > height - candidate.Slack(from))
            {
                return candidate;
            }
        }

        return null;
    }
}
