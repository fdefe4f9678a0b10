using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The background μ u at each target, and how many events it expects in all.</summary>
internal sealed record BackgroundRates(double Mu, double[] Rates, double Expected);

/// <summary>The outcome of one pass over the pairs. From it the likelihood follows cheaply for any background.</summary>
internal sealed record TriggerPass(double[] Theta, TriggerMoments Moments, Derivatives Integral)
{
    /// <summary>log L = Σ ln λ − ∫λ, with the background held.</summary>
    public Derivatives LogLikelihood(BackgroundRates background)
    {
        var result = Moments.SumOfLogs(background.Rates);
        result.Add(Integral, -1);
        result.Value -= background.Expected;
        return result;
    }
}

/// <summary>The triggered part of the likelihood of one sample.</summary>
internal sealed class EtasLikelihood(FitSample sample, Workers workers)
{
    private readonly ExactLists _lists = new(sample);
    private readonly TriggerIntegral _integral = new(sample, workers);

    public int Passes { get; private set; }

    public TriggerPass Evaluate(double[] theta, bool withHessian = true)
    {
        Passes++;
        return new TriggerPass(theta, TriggerSum.Evaluate(_lists, theta, withHessian, workers), _integral.Evaluate(theta));
    }
}
