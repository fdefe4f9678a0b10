using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The triggered part of the likelihood of one sample.</summary>
/// <param name="sample">The events.</param>
/// <param name="workers">Runs the loops in parallel.</param>
/// <param name="intensities">Estimates the intensity at each target, which the grouped sum needs. Null asks for the exact sum.</param>
/// <param name="earlier">What can be reused from an earlier fit to nearly the same events.</param>
internal sealed class EtasLikelihood(
    FitSample sample, DeterministicParallel workers, Func<double[]>? intensities = null, WarmStartCache? earlier = null)
{
    /// <summary>Sources are grouped afresh once the parameters have moved by this share of the longest step.</summary>
    private const double MaxDrift = 0.03;

    /// <summary>
    /// The error allowed, as a share of each intensity. The intensities are only estimates, so this leaves room under 1 percent.
    /// </summary>
    private const double Allowance = 0.005;

    private const double RoughAllowance = 0.25;

    private readonly TriggerIntegral _integral = new(sample, workers, earlier?.Masses);
    private ISourceLists? _lists = intensities is null ? new ExactLists(sample) : ExtendedLists.From(earlier?.Grouping, sample);
    private bool _isRough;

    public int Evaluations { get; private set; }

    public WarmStartCache WarmStart => new(_integral.Masses, _isRough ? null : _lists?.Grouping);

    /// <summary>
    /// Sums over the pairs. A <paramref name="rough"/> evaluation may group sources coarsely, which is enough far from the maximum.
    /// </summary>
    public LikelihoodEvaluation Evaluate(double[] theta, bool withHessian = true, bool rough = false)
    {
        if (intensities is not null
            && (_lists?.Grouping is not { } grouping || _isRough || NewtonStep.Distance(theta, grouping.GroupedAt) > MaxDrift))
        {
            var allowances = Array.ConvertAll(intensities(), intensity => intensity * (rough ? RoughAllowance : Allowance));
            var blocks = (_lists as GroupedLists)?.Targets ?? GroupedLists.Blocks(sample.Targets);
            _lists = new GroupedLists(sample, blocks, theta, allowances, workers);
            _isRough = rough;
        }

        Evaluations++;
        return new LikelihoodEvaluation(
            theta, TriggerSum.Evaluate(_lists!, theta, withHessian, workers), _integral.Evaluate(theta), _lists!, _isRough);
    }
}
