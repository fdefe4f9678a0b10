using System.Runtime.CompilerServices;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Newton's method. The sums over pairs take most of the time, so each step is solved together with the background, on triggered rates
/// extrapolated from the last evaluation. The joint iteration converges quadratically; alternating between the two converges only linearly.
/// </summary>
internal sealed class NewtonOptimizer(EtasLikelihood likelihood, StochasticDeclustering declustering, ParameterConstraints constraints)
    : IEtasOptimizer
{
    private const int MaxIterations = 100;
    private const int MaxHalvings = 12;

    // After a step longer than this, the next is sure to be long enough to regroup the sources anyway.
    private const double LongStep = 0.2;

    public (LikelihoodEvaluation Evaluation, bool Converged) Run(LikelihoodEvaluation evaluation, Action<LikelihoodEvaluation> reached)
    {
        declustering.Converge(_ => evaluation.Moments.Rates, () => 0.03);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var (step, gain, converged) = SolveStep(evaluation);
            reached(evaluation);

            // The gain is half the squared length of the step in standard errors.
            if (converged && !evaluation.IsRough && (gain < 1e-9 || (gain < 5e-5 && NewtonStep.Length(step) < 1e-3)))
            {
                return (evaluation, true);
            }

            if (LineSearch(evaluation, step) is not { } higher)
            {
                return (evaluation, converged && !evaluation.IsRough && gain < 1e-3);
            }

            evaluation = higher;
        }

        return (evaluation, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Gradient(LikelihoodEvaluation evaluation, double[] background)
    {
        var rates = evaluation.Moments.Rates;
        var gradients = evaluation.Moments.Gradients;
        var gradient = Array.ConvertAll(evaluation.Integral.Gradient, value => -value);
        for (var j = 0; j < rates.Length; j++)
        {
            var inverse = 1 / (background[j] + rates[j]);
            for (var a = 0; a < TransformedParameters.Count; a++)
            {
                gradient[a] += inverse * gradients[(j * TransformedParameters.Count) + a];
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
                change += step[a] * moments.Gradients[(j * TransformedParameters.Count) + a];
            }

            var rate = moments.Rates[j];
            extrapolated[j] = rate > 0 ? rate * Math.Exp(Math.Clamp(change / rate, -3, 3)) : 0;
        }

        return extrapolated;
    }

    private (double[] Step, double Gain, bool Converged) SolveStep(LikelihoodEvaluation evaluation)
    {
        var theta = evaluation.Theta;
        var derivatives = constraints.Reduce(evaluation.LogLikelihood(declustering.Background), theta);
        var newton = new NewtonStep(theta, derivatives, constraints.Movable);
        var extrapolated = new double[evaluation.Moments.Rates.Length];
        double[] gradient = [];
        double[] step = [];
        var converged = declustering.Converge(
            background =>
            {
                gradient = constraints.Reduce(Gradient(evaluation, background.Rates), theta);
                step = newton.Solve(gradient);
                double[] change = [.. constraints.Move(theta, step, 1).Zip(theta, (to, from) => to - from)];
                return Extrapolate(evaluation.Moments, change, extrapolated);
            },
            () => Math.Max(2e-5, 0.05 * Math.Pow(NewtonStep.Length(step), 2)));
        return (step, gradient.Zip(step, (slope, length) => slope * length).Sum() / 2, converged);
    }

    private LikelihoodEvaluation? LineSearch(LikelihoodEvaluation from, double[] step)
    {
        var logLikelihood = from.Value(declustering.Background);
        for (var halving = 0; halving < MaxHalvings; halving++)
        {
            var candidate = likelihood.Evaluate(
                constraints.Move(from.Theta, step, Math.ScaleB(1, -halving)), rough: NewtonStep.Length(step) > LongStep);
            if (candidate.Value(declustering.Background) > logLikelihood - candidate.Tolerance(from))
            {
                return candidate;
            }
        }

        return null;
    }
}
