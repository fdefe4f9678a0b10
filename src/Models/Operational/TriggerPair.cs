using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>An earthquake's two triggers: a prompt one, whose productivity is learned from its aftershocks, and a slow, wide one.</summary>
internal readonly record struct TriggerPair(Trigger Prompt, double Shape, Trigger Slow)
{
    /// <summary>The slow trigger's productivity is stated at this age, where it hardly depends on the decay.</summary>
    public const double SlowPivotDays = 100;

    /// <summary>From this age on the factor no longer changes with time. No event is blind for more than two days.</summary>
    public const double SettledAfterDays = ParentProbabilityCalculator.MemoryDays + LongestSilenceDays + 2;

    // A monitor that is cut off for longer learns from what it has, so that its work does not grow with the outage.
    private const double LongestSilenceDays = 30;
    private const double SlowOnsetDays = 1;
    private const double PublicationDelayDays = 1.0 / 24;

    public static TriggerPair Of(ParentProbabilities lineage, double[] coefficients, ParentProbabilityCalculator tracer)
    {
        var logarithms = new double[(int)KernelParameter.SlowTail + 1];
        for (var a = 0; a < coefficients.Length; a++)
        {
            logarithms[(int)RegressionTerm.All[a].Trait] += coefficients[a] * RegressionTerm.All[a].ValueFor(lineage, tracer.Range.MinMagnitude);
        }

        var days = Trigger.DaysOf(lineage.Quake.Time);
        var prompt = new OmoriLaw(Get(KernelParameter.Productivity), Get(KernelParameter.Onset), Get(KernelParameter.Decay));
        var slowK = Get(KernelParameter.SlowProductivity) * Math.Pow(SlowPivotDays, Get(KernelParameter.SlowDecay) - 1);
        var slow = new OmoriLaw(slowK, SlowOnsetDays, Get(KernelParameter.SlowDecay));
        return new TriggerPair(
            new Trigger(days, lineage.Quake.Epicentre, prompt, Distance(KernelParameter.Scale, KernelParameter.Tail)),
            Get(KernelParameter.Shape),
            new Trigger(days, lineage.Quake.Epicentre, slow, Distance(KernelParameter.SlowScale, KernelParameter.SlowTail)));

        double Get(KernelParameter trait) => Math.Exp(logarithms[(int)trait]);

        SpatialKernel Distance(KernelParameter scale, KernelParameter tail) => new(tracer.UnitKm2 * Get(scale) * Get(tail), 1 + Get(tail));
    }

    /// <summary>The posterior mean of the productivity's factor: (k + aftershocks seen)/(k + aftershocks expected).</summary>
    public double Factor(double count, double ageDays) =>
        (Shape + count) / (Shape + Prompt.Omori.Count(0, Math.Clamp(ageDays, 0, ParentProbabilityCalculator.MemoryDays)));

    /// <summary>
    /// The factor for a forecast that is issued. Aftershocks that cannot have been reported yet do not count as absent: those since
    /// the sources were last heard, those of the hour before, and those hidden in the coda, by the USGS's worldwide completeness
    /// Mc = M/2 − 0.25 − log10(days) at M4.5. The doubt can keep the factor from falling, but never lifts it above 1.
    /// </summary>
    public double GuardedFactor(double count, double magnitude, double nowDays, double heardUntilDays)
    {
        var blindDays = PublicationDelayDays + Math.Pow(10, (magnitude / 2) - 4.75);
        var trusted = Factor(count, Math.Clamp(heardUntilDays, nowDays - LongestSilenceDays, nowDays) - Prompt.Days - blindDays);
        return Math.Max(Factor(count, nowDays - Prompt.Days), Math.Min(1, trusted));
    }
}
