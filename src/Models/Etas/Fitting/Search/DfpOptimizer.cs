using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// The papers' scheme: iterate the background to its fixed point, maximise the likelihood for it by the Davidon-Fletcher-Powell method
/// (Fletcher and Powell 1963), and repeat until nothing changes. It needs no second derivatives, but some twenty times as many evaluations
/// as <see cref="NewtonOptimizer"/>.
/// </summary>
internal sealed class DfpOptimizer(EtasLikelihood likelihood, StochasticDeclustering declustering, ParameterConstraints constraints)
    : IEtasOptimizer
{
    private const int MaxRounds = 100;
    private const int MaxSteps = 300;
    private const int MaxTrials = 30;

    // The estimate of the inverse Hessian carries over from round to round.
    private double[][] _inverse = [];
    private int[] _free = [];

    public (LikelihoodEvaluation Evaluation, bool Converged) Run(LikelihoodEvaluation evaluation, Action<LikelihoodEvaluation> reached)
    {
        for (var round = 0; round < MaxRounds; round++)
        {
            var start = evaluation.Theta;
            var rates = evaluation.Moments.Rates;
            var converged = declustering.Converge(_ => rates, () => 2e-5);
            var maximum = Maximize(ToPoint(likelihood.Evaluate(start, withHessian: false)));
            evaluation = maximum.Evaluation;
            reached(evaluation);
            if (NewtonStep.Distance(start, evaluation.Theta) < 1e-4)
            {
                return (likelihood.Evaluate(evaluation.Theta), converged && maximum.Converged);
            }
        }

        return (likelihood.Evaluate(evaluation.Theta), false);
    }

    private Point ToPoint(LikelihoodEvaluation evaluation)
    {
        var result = evaluation.LogLikelihood(declustering.Background);
        return new Point(evaluation, result.Value, constraints.Reduce(result.Gradient, evaluation.Theta));
    }

    private (LikelihoodEvaluation Evaluation, bool Converged) Maximize(Point point)
    {
        for (var step = 0; step < MaxSteps; step++)
        {
            var direction = Direction(point);
            var gain = Arrays.Dot(direction, point.Gradient) / 2;
            if (gain < 1e-8 || LineSearch(point, direction) is not { } next)
            {
                return (point.Evaluation, gain < 1e-3);
            }

            Update(point, next);
            point = next;
        }

        return (point.Evaluation, false);
    }

    private double[] Direction(Point point)
    {
        var theta = point.Evaluation.Theta;
        int[] free = [.. constraints.Movable.Where(a => !ParameterConstraints.PushesOut(theta, a, point.Gradient[a]))];
        var mustRestart = _inverse.Length == 0
            || !free.SequenceEqual(_free)
            || Array.Exists(free, a => ParameterConstraints.PushesOut(theta, a, Along(a)));
        if (mustRestart)
        {
            // Each event adds about the same information. Too large a guess is corrected faster than too small a one.
            var variance = 100.0 / point.Evaluation.Moments.Rates.Length;
            _free = free;
            _inverse = [.. Enumerable.Range(0, TransformedParameters.Count).Select(_ => new double[TransformedParameters.Count])];
            Array.ForEach(free, a => _inverse[a][a] = variance * NewtonStep.MaxStep[a] * NewtonStep.MaxStep[a]);
        }

        return [.. Enumerable.Range(0, TransformedParameters.Count).Select(Along)];

        double Along(int a) => Arrays.Dot(_inverse[a], point.Gradient);
    }

    /// <summary>DFP needs a nearly exact line search. This one finds the zero of the directional derivative by the secant method.</summary>
    private Point? LineSearch(Point from, double[] direction)
    {
        var slope = Arrays.Dot(direction, from.Gradient);
        var maxShare = _free.Where(a => direction[a] != 0)
            .Select(a => ParameterConstraints.DistanceToBound(from.Evaluation.Theta, a, direction[a]) / direction[a])
            .Append(1 / NewtonStep.Length(direction))
            .Min();
        var low = 0.0;
        var lowSlope = slope;
        var high = double.NaN;
        var highSlope = 0.0;
        var best = default(Point);
        var share = Math.Min(1, maxShare);
        for (var trial = 0; trial < MaxTrials; trial++)
        {
            var point = ToPoint(likelihood.Evaluate(constraints.Move(from.Evaluation.Theta, direction, share), withHessian: false));
            var slopeHere = Arrays.Dot(direction, point.Gradient);
            var isHigher = point.Value > from.Value - point.Evaluation.Tolerance(from.Evaluation);
            if (isHigher)
            {
                best = point;
            }

            if (isHigher && (Math.Abs(slopeHere) <= 0.1 * slope || (slopeHere > 0 && share >= maxShare)))
            {
                break;
            }

            if (isHigher && slopeHere > 0)
            {
                low = share;
                lowSlope = slopeHere;
            }
            else
            {
                high = share;
                highSlope = slopeHere;
            }

            if (double.IsNaN(high))
            {
                share = Math.Min(maxShare, share * Math.Clamp(slope / Math.Max(1e-9 * slope, slope - slopeHere), 1.1, 10));
            }
            else
            {
                share = double.Lerp(low, high, highSlope < 0 ? Math.Clamp(lowSlope / (lowSlope - highSlope), 0.05, 0.95) : 0.3);
            }
        }

        return best;
    }

    /// <summary>H ← H + s sᵀ/(sᵀ y) − H y yᵀ H/(yᵀ H y), for a step s over which the gradient fell by y.</summary>
    private void Update(Point from, Point to)
    {
        var s = new double[TransformedParameters.Count];
        var y = new double[TransformedParameters.Count];
        foreach (var a in _free)
        {
            s[a] = to.Evaluation.Theta[a] - from.Evaluation.Theta[a];
            y[a] = from.Gradient[a] - to.Gradient[a];
        }

        var hy = Array.ConvertAll(_inverse, row => Arrays.Dot(row, y));
        var sy = Arrays.Dot(s, y);
        var yhy = Arrays.Dot(y, hy);
        for (var a = 0; sy > 0 && yhy > 0 && a < TransformedParameters.Count; a++)
        {
            Arrays.AddScaled(_inverse[a], s[a] / sy, s);
            Arrays.AddScaled(_inverse[a], -hy[a] / yhy, hy);
        }
    }

    private sealed record Point(LikelihoodEvaluation Evaluation, double Value, double[] Gradient);
}
