namespace Aftershock.Models.Etas.Fitting;

/// <summary>The sums over all pairs at one set of parameters. The likelihood for any background follows cheaply from them.</summary>
internal sealed record LikelihoodEvaluation(double[] Theta, TriggerMoments Moments, Derivatives Integral, ISourceLists Lists, bool IsRough)
{
    private (BackgroundRates Background, double Value)? _lastValue;

    /// <summary>Returns log L = Σ ln λ − ∫λ for a background (equation 7 of Fikra et al. 2024), with its derivatives.</summary>
    public Derivatives LogLikelihood(BackgroundRates background)
    {
        var result = Moments.SumOfLogs(background.Rates);
        result.Add(Integral, -1);
        result.Value -= background.Expected;
        return result;
    }

    /// <summary>Returns log L without the derivatives.</summary>
    public double Value(BackgroundRates background)
    {
        if (!ReferenceEquals(_lastValue?.Background, background))
        {
            _lastValue = (background, Moments.SumOfLogsValue(background.Rates) - Integral.Value - background.Expected);
        }

        return _lastValue!.Value.Value;
    }

    /// <summary>Returns by how much two likelihoods may differ through rounding, or through another grouping of sources.</summary>
    public double Tolerance(LikelihoodEvaluation other)
    {
        if (Lists == other.Lists)
        {
            return 1e-7;
        }

        var perTarget = IsRough || other.IsRough ? 1e-2 : 1e-3;
        return perTarget * Moments.Rates.Length;
    }

    /// <summary>The largest share of any target's intensity by which the grouped sum can be wrong; zero for the exact sum.</summary>
    public double ErrorBound(BackgroundRates background) =>
        Lists.ErrorBounds.Select((bound, j) => bound / (background.Rates[j] + Moments.Rates[j])).Max();
}
