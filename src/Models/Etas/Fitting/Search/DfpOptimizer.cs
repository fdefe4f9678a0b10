using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// The papers' scheme: settle the background, maximise the likelihood for it by the method of Davidon, Fletcher and Powell (1963),
/// and repeat until nothing moves. It needs no second derivatives, and some twenty times as many passes as <see cref="NewtonOptimizer"/>.
/// </summary>
internal sealed class DfpOptimizer(EtasLikelihood likelihood, StochasticDeclustering declustering, ParameterConstraints space) : IEtasOptimizer
{
    private const int MostRounds = 100;
    private const int MostSteps = 300;
    private const int MostTrials = 30;

    // The estimate of the inverse Hessian carries over from round to round.
    private double[][] _inverse = [];
    private int[] _free = [];

    public (LikelihoodEvaluation Pass, bool Converged) Run(LikelihoodEvaluation pass, Action<LikelihoodEvaluation> reached)
    {
        for (var round = 0; round < MostRounds; round++)
        {
            var start = pass.Theta;
            var rates = pass.Moments.Rates;
            var settled = declustering.Settle(_ => rates, () => 2e-5);
            (pass, var atTop) = Maximise(Assess(likelihood.Evaluate(start, withHessian: false)));
            reached(pass);
            if (NewtonStep.Distance(start, pass.Theta) < 1e-4)
            {
                return (likelihood.Evaluate(pass.Theta), settled && atTop);
            }
        }

        return (likelihood.Evaluate(pass.Theta), false);
    }

    private Point Assess(LikelihoodEvaluation pass)
    {
        var result = pass.LogLikelihood(declustering.Background);
        return new Point(pass, result.Value, space.Reduce(result.Gradient, pass.Theta));
    }

    private (LikelihoodEvaluation Pass, bool AtTop) Maximise(Point point)
    {
        for (var step = 0; step < MostSteps; step++)
        {
            var direction = Direction(point);
            var gain = Arrays.Dot(direction, point.Gradient) / 2;
            if (gain < 1e-8 || AlongLine(point, direction) is not { } next)
            {
                return (point.Pass, gain < 1e-3);
            }

            Update(point, next);
            point = next;
        }

        return (point.Pass, false);
    }

    private double[] Direction(Point point)
    {
        var theta = point.Pass.Theta;
        int[] free = [.. space.Movable.Where(a => !ParameterConstraints.PushesOut(theta, a, point.Gradient[a]))];
        if (_inverse.Length == 0 || !free.SequenceEqual(_free) || Array.Exists(free, a => ParameterConstraints.PushesOut(theta, a, Along(a))))
        {
            // Each event adds about as much information; too large a guess is mended faster than too small a one.
            var variance = 100.0 / point.Pass.Moments.Rates.Length;
            _free = free;
            _inverse = [.. Enumerable.Range(0, TransformedParameters.Count).Select(_ => new double[TransformedParameters.Count])];
            Array.ForEach(free, a => _inverse[a][a] = variance * NewtonStep.Reach[a] * NewtonStep.Reach[a]);
        }

        return [.. Enumerable.Range(0, TransformedParameters.Count).Select(Along)];

        double Along(int a) => Arrays.Dot(_inverse[a], point.Gradient);
    }

    /// <summary>DFP needs a nearly exact line search. This one closes in on the zero of the slope by secants.</summary>
    private Point? AlongLine(Point from, double[] direction)
    {
        var slope = Arrays.Dot(direction, from.Gradient);
        var longest = _free.Where(a => direction[a] != 0)
            .Select(a => ((direction[a] < 0 ? TransformedParameters.Lower[a] : TransformedParameters.Upper[a]) - from.Pass.Theta[a]) / direction[a])
            .Append(1 / NewtonStep.Length(direction))
            .Min();
        var low = 0.0;
        var lowSlope = slope;
        var high = double.NaN;
        var highSlope = 0.0;
        var best = default(Point);
        var share = Math.Min(1, longest);
        for (var trial = 0; trial < MostTrials; trial++)
        {
            var point = Assess(likelihood.Evaluate(space.Move(from.Pass.Theta, direction, share), withHessian: false));
            var here = Arrays.Dot(direction, point.Gradient);
            var isHigher = point.Value > from.Value - point.Pass.Slack(from.Pass);
            best = isHigher ? point : best;
            if (isHigher && (Math.Abs(here) <= 0.1 * slope || (here > 0 && share >= longest)))
            {
                break;
            }

            (low, lowSlope, high, highSlope) = isHigher && here > 0 ? (share, here, high, highSlope) : (low, lowSlope, share, here);
            share = double.IsNaN(high)
                ? Math.Min(longest, share * Math.Clamp(slope / Math.Max(1e-9 * slope, slope - here), 1.1, 10))
                : double.Lerp(low, high, highSlope < 0 ? Math.Clamp(lowSlope / (lowSlope - highSlope), 0.05, 0.95) : 0.3);
        }

        return best;
    }

    /// <summary>H ← H + s sᵀ/(sᵀ y) − H y yᵀ H/(yᵀ H y), for a step s over which the gradient fell by y.</summary>
    private void Update(Point from, Point to)
    {
        var s = new double[TransformedParameters.Count];
        var y = new double[TransformedParameters.Count];
        Array.ForEach(_free, a => (s[a], y[a]) = (to.Pass.Theta[a] - from.Pass.Theta[a], from.Gradient[a] - to.Gradient[a]));
        var hy = Array.ConvertAll(_inverse, row => Arrays.Dot(row, y));
        var sy = Arrays.Dot(s, y);
        var yhy = Arrays.Dot(y, hy);
        for (var a = 0; sy > 0 && yhy > 0 && a < TransformedParameters.Count; a++)
        {
            Arrays.AddScaled(_inverse[a], s[a] / sy, s);
            Arrays.AddScaled(_inverse[a], -hy[a] / yhy, hy);
        }
    }

    private sealed record Point(LikelihoodEvaluation Pass, double Value, double[] Gradient);
}
