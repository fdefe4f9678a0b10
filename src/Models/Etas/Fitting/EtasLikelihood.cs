using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The background μ u at each target, and how many events it expects in all.</summary>
internal sealed record BackgroundRates(double Mu, double[] Rates, double Expected);

/// <summary>The outcome of one pass over the pairs. From it the likelihood follows cheaply for any background.</summary>
internal sealed record LikelihoodEvaluation(double[] Theta, TriggerMoments Moments, Derivatives Integral, ISourceLists Lists, bool IsRough)
{
    private (BackgroundRates Background, double Value)? _lastValue;

    /// <summary>log L = Σ ln λ − ∫λ, with the background held.</summary>
    public Derivatives LogLikelihood(BackgroundRates background)
    {
        var result = Moments.SumOfLogs(background.Rates);
        result.Add(Integral, -1);
        result.Value -= background.Expected;
        return result;
    }

    /// <summary>The same without the derivatives.</summary>
    public double Value(BackgroundRates background)
    {
        if (!ReferenceEquals(_lastValue?.Background, background))
        {
            _lastValue = (background, Moments.SumOfLogsAlone(background.Rates) - Integral.Value - background.Expected);
        }

        return _lastValue!.Value.Value;
    }

    /// <summary>By how much two likelihoods may differ for no reason: rounding, or sources grouped differently.</summary>
    public double Slack(LikelihoodEvaluation other) => Lists == other.Lists ? 1e-7 : (IsRough || other.IsRough ? 1e-2 : 1e-3) * Moments.Rates.Length;

    /// <summary>The largest share of any target's intensity by which the grouped sum can be wrong; zero for the exact sum.</summary>
    public double ErrorBound(BackgroundRates background) =>
        Lists.ErrorBounds.Select((bound, j) => bound / (background.Rates[j] + Moments.Rates[j])).Max();
}

/// <summary>What a fit worked out that the next one, on the same region, need not.</summary>
internal sealed record WarmStartCache(IReadOnlyList<SpatialKernelIntegral> Masses, GroupedLists? Grouping);

/// <summary>The triggered part of the likelihood of one sample.</summary>
/// <param name="sample">The events.</param>
/// <param name="workers">Who does the work.</param>
/// <param name="intensities">Gives about the intensity at each target, which the grouped sum needs. Null asks for the exact sum.</param>
/// <param name="earlier">That of an earlier fit to nearly the same events, to borrow from.</param>
internal sealed class EtasLikelihood(FitSample sample, DeterministicParallel workers, Func<double[]>? intensities = null, WarmStartCache? earlier = null)
{
    /// <summary>Sources are grouped afresh once the parameters have moved by this share of the longest step.</summary>
    private const double MostDrift = 0.03;

    /// <summary>The error allowed, as a share of each intensity. Intensities are only estimates, hence the room under 1 percent.</summary>
    private const double Allowance = 0.005;

    private const double RoughAllowance = 0.25;

    private readonly TriggerIntegral _integral = new(sample, workers, earlier?.Masses);
    private ISourceLists? _lists = intensities is null ? new ExactLists(sample)
        : earlier?.Grouping is { } grouping ? ExtendedLists.From(grouping, sample)
        : null;

    private bool _isRough;

    public int Passes { get; private set; }

    public WarmStartCache Reusable => new(_integral.Masses, _isRough ? null : _lists?.Grouping);

    /// <summary>A <paramref name="rough"/> pass may group sources coarsely, which will do while the maximum is still far away.</summary>
    public LikelihoodEvaluation Evaluate(double[] theta, bool withHessian = true, bool rough = false)
    {
        if (intensities is not null
            && (_lists?.Grouping is not { } grouping || _isRough || NewtonStep.Distance(theta, grouping.GroupedAt) > MostDrift))
        {
            var allowances = Array.ConvertAll(intensities(), intensity => intensity * (rough ? RoughAllowance : Allowance));
            var blocks = (_lists as GroupedLists)?.Targets ?? GroupedLists.Blocks(sample.Targets);
            _lists = new GroupedLists(sample, blocks, theta, allowances, workers);
            _isRough = rough;
        }

        Passes++;
        return new LikelihoodEvaluation(
            theta, TriggerSum.Evaluate(_lists!, theta, withHessian, workers), _integral.Evaluate(theta), _lists!, _isRough);
    }
}
