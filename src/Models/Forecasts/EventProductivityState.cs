using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// One earthquake in an <see cref="AdaptiveProductivityTracker"/>: its offspring so far, and the factor that the field has for it.
/// </summary>
internal sealed class EventProductivityState(ParentProbabilities probabilities, TriggerPair triggers)
{
    // It changes the kernels by about 1 percent.
    private const double LogRateRatioTolerance = 0.04;

    private double _logRateRatioOfKernels = probabilities.LogRateRatio;
    private Dictionary<Earthquake, double>? _shares;
    private Ellipse? _rupture;

    public ParentProbabilities Probabilities { get; private set; } = probabilities;

    public TriggerPair Triggers { get; private set; } = triggers;

    /// <summary>n, the sum of its probabilities of being the parent of each later event.</summary>
    public double OffspringCount { get; private set; }

    /// <summary>The factor on the prompt trigger in the field.</summary>
    public double Factor { get; set; }

    public void AddOffspring(Earthquake child, double share)
    {
        _shares ??= [];
        _shares.Add(child, share);
        OffspringCount += share;
    }

    public void RemoveOffspring(Earthquake child)
    {
        if (_shares is not null && _shares.Remove(child, out var share))
        {
            OffspringCount -= share;
        }
    }

    /// <summary>Returns its two triggers as they are in the field, to add (+1) or to subtract (−1).</summary>
    public TimedTrigger[] FieldTriggers(int sign) =>
        [new(Probabilities.Quake.Time, Triggers.Prompt.Times(sign * Factor)), new(Probabilities.Quake.Time, Triggers.Slow.Times(sign))];

    /// <summary>Takes new triggers, after other events have changed its prior rate ratio.</summary>
    /// <returns>What must be added to the field. That is nothing after a small change, which leaves the kernels as they are.</returns>
    public TimedTrigger[] Revise(ParentProbabilities probabilities, TriggerPair triggers)
    {
        Probabilities = probabilities;
        if (Math.Abs(probabilities.LogRateRatio - _logRateRatioOfKernels) <= LogRateRatioTolerance)
        {
            Factor *= Triggers.Prompt.Omori.K / triggers.Prompt.Omori.K;
            Triggers = Triggers with { Prompt = Triggers.Prompt with { Omori = triggers.Prompt.Omori } };
            return [];
        }

        var removed = FieldTriggers(-1).Where(timed => timed.Trigger.Omori.K != 0);
        _logRateRatioOfKernels = probabilities.LogRateRatio;
        Triggers = triggers.Over(_rupture);
        Factor = 0;
        return [.. removed, new(probabilities.Quake.Time, Triggers.Slow)];
    }

    /// <summary>Takes a new estimate of its rupture. The next factor puts the prompt trigger back in the field, in the new place.</summary>
    /// <returns>What must be added to the field to take the old one out.</returns>
    public TimedTrigger[] MoveTo(Ellipse rupture)
    {
        if (rupture == _rupture)
        {
            return [];
        }

        TimedTrigger[] removed = Factor == 0 ? [] : [new(Probabilities.Quake.Time, Triggers.Prompt.Times(-Factor))];
        _rupture = rupture;
        Triggers = Triggers.Over(rupture);
        Factor = 0;
        return removed;
    }
}
