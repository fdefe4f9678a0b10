using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>An earthquake's two triggers: a prompt one, whose productivity is learned from its aftershocks, and a slow, wide one.</summary>
/// <remarks>
/// The operational intensity is λ = μ(x) + Σᵢ [Fᵢ(t) Kᵢ (t − tᵢ + cᵢ)^(−pᵢ) fᵢ(r) + K′ᵢ (t − tᵢ + 1)^(−p′ᵢ) f′ᵢ(r)]. It extends the ETAS
/// model of Ogata (1998), and is stated in full in docs/methods/operational.md.
/// It computes equations 8, 10 and 11 of docs/methods/operational.md.
/// </remarks>
internal readonly record struct TriggerPair(Trigger Prompt, double Shape, Trigger Slow)
{
    /// <summary>The slow trigger's productivity is stated at this age, where it hardly depends on the decay.</summary>
    public const double SlowPivotDays = 100;

    /// <summary>From this age on the factor no longer changes with time.</summary>
    public const double SettledAfterDays = ParentProbabilityCalculator.MemoryDays + MaxSilenceDays + MaxUnreportedDays;

    // A monitor that is cut off for longer learns from what it has, so that its work does not grow with the outage.
    private const double MaxSilenceDays = 30;
    private const double SlowOmoriCDays = 1;
    private const double PublicationDelayDays = 1.0 / 24;

    private const double MaxUnreportedDays = 2;

    /// <summary>The age at which half of its aftershocks at the threshold are missed.</summary>
    public double IncompleteDays { get; init; }

    public static TriggerPair Create(ParentProbabilities probabilities, double[] coefficients, ParentProbabilityCalculator calculator)
    {
        var logarithms = new double[(int)KernelParameter.SlowSpatialQ + 1];
        for (var a = 0; a < coefficients.Length; a++)
        {
            var term = RegressionTerm.All[a];
            logarithms[(int)term.Parameter] += coefficients[a] * term.ValueFor(probabilities, calculator.Range.MinMagnitude);
        }

        var days = Trigger.ToDays(probabilities.Quake.Time);
        var prompt = new OmoriLaw(Get(KernelParameter.Productivity), Get(KernelParameter.OmoriC), Get(KernelParameter.OmoriP));
        var slowK = Get(KernelParameter.SlowProductivity) * Math.Pow(SlowPivotDays, Get(KernelParameter.SlowOmoriP) - 1);
        var slow = new OmoriLaw(slowK, SlowOmoriCDays, Get(KernelParameter.SlowOmoriP));
        var place = probabilities.Quake.Epicentre;
        return new TriggerPair(
            new Trigger(days, place, prompt, Spatial(KernelParameter.SpatialScale, KernelParameter.SpatialQ)),
            Get(KernelParameter.GammaShape),
            new Trigger(days, place, slow, Spatial(KernelParameter.SlowSpatialScale, KernelParameter.SlowSpatialQ)))
        {
            IncompleteDays = calculator.Traits.HalfMissedDays(probabilities.Quake.Magnitude - calculator.Range.MinMagnitude, 0),
        };

        double Get(KernelParameter parameter) => Math.Exp(logarithms[(int)parameter]);

        SpatialKernel Spatial(KernelParameter scale, KernelParameter q) => new(calculator.UnitKm2 * Get(scale) * Get(q), 1 + Get(q));
    }

    /// <summary>Returns those of a shallow, isolated earthquake in an average setting.</summary>
    public static TriggerPair Typical(double magnitude, double[] coefficients, ParentProbabilityCalculator calculator)
    {
        var quake = new Earthquake("", DateTimeOffset.UnixEpoch, default, null, magnitude);
        return Create(new ParentProbabilities(quake, [], 0), coefficients, calculator);
    }

    /// <summary>
    /// Returns F = (k + n)/(k + E), the posterior mean of a gamma-distributed factor on the productivity, given n aftershocks where E were
    /// expected.
    /// </summary>
    public double Factor(double count, double ageDays) =>
        (Shape + count) / (Shape + Prompt.Omori.Count(0, Math.Clamp(ageDays, 0, ParentProbabilityCalculator.MemoryDays)));

    /// <summary>
    /// Returns the factor for a forecast that is issued. Aftershocks that cannot have been reported yet do not count as absent: those since
    /// data were last received, those of the hour before that, and those hidden while the catalogue is incomplete. This can keep the factor
    /// from falling, but never lifts it above 1.
    /// </summary>
    public double ForecastFactor(double count, double nowDays, double receivedUntilDays)
    {
        var unreportedDays = Math.Min(MaxUnreportedDays, PublicationDelayDays + IncompleteDays);
        var observedDays = Math.Clamp(receivedUntilDays, nowDays - MaxSilenceDays, nowDays) - Prompt.Days - unreportedDays;
        return Math.Max(Factor(count, nowDays - Prompt.Days), Math.Min(1, Factor(count, observedDays)));
    }

    /// <summary>Spreads the prompt trigger over a rupture, if there is one.</summary>
    public TriggerPair Over(Ellipse? rupture) => rupture is null ? this : this with { Prompt = RuptureEstimator.Spread(Prompt, rupture) };
}
