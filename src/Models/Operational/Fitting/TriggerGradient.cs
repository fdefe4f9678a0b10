using System.Runtime.CompilerServices;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>
/// The rate that one earthquake triggers at a later one, and its gradient in the logarithm of each <see cref="KernelParameter"/>.
/// </summary>
internal readonly struct TriggerGradient
{
    private readonly TriggerPair _triggers;
    private readonly OmoriPowers _atStart;
    private readonly OmoriPowers _whenFrozen;

    public TriggerGradient(TriggerPair triggers)
    {
        _triggers = triggers;
        _atStart = OmoriPowers.Compute(triggers.Prompt.Omori, 0);
        _whenFrozen = OmoriPowers.Compute(triggers.Prompt.Omori, ParentProbabilityCalculator.MemoryDays);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rate(double days, SampledPair pair, Span<double> gradient)
    {
        var omori = _triggers.Prompt.Omori;
        var shape = _triggers.Shape;
        var slow = _triggers.Slow.Omori;
        var ageDays = days - _triggers.Prompt.Days;
        var now = OmoriPowers.Compute(omori, ageDays);
        var learned = ageDays < ParentProbabilityCalculator.MemoryDays ? now : _whenFrozen;
        var expected = omori.K * (learned.ToOneMinusP - _atStart.ToOneMinusP) / omori.OneMinusP;
        var byC = omori.K * omori.CDays * (learned.ToMinusP - _atStart.ToMinusP);
        var byP = (expected - (omori.K * ((learned.ToOneMinusP * learned.Log) - (_atStart.ToOneMinusP * _atStart.Log)))) / omori.OneMinusP;
        var damping = 1 / (shape + expected);
        var (density, byScale, byQ) = float.IsNaN(pair.RuptureDensity)
            ? SpatialDensity(_triggers.Prompt.Spatial, pair.SquaredDistanceKm2)
            : (pair.RuptureDensity, 0, 0);
        var rate = pair.Weight * omori.K * now.ToMinusP * density * (shape + pair.Count) * damping;
        gradient[(int)KernelParameter.Productivity] = rate * shape * damping;
        gradient[(int)KernelParameter.OmoriC] = -rate * ((omori.P * omori.CDays / (ageDays + omori.CDays)) + (byC * damping));
        gradient[(int)KernelParameter.OmoriP] = -rate * omori.P * (now.Log + (byP * damping));
        gradient[(int)KernelParameter.SpatialScale] = rate * byScale;
        gradient[(int)KernelParameter.SpatialQ] = rate * byQ;
        gradient[(int)KernelParameter.GammaShape] = rate * shape * ((1 / (shape + pair.Count)) - damping);

        var later = OmoriPowers.Compute(slow, ageDays);
        (density, byScale, byQ) = SpatialDensity(_triggers.Slow.Spatial, pair.SquaredDistanceKm2);
        var slowRate = pair.Weight * slow.K * later.ToMinusP * density;
        gradient[(int)KernelParameter.SlowProductivity] = slowRate;
        gradient[(int)KernelParameter.SlowSpatialScale] = slowRate * byScale;
        gradient[(int)KernelParameter.SlowOmoriP] = slowRate * slow.P * (Math.Log(TriggerPair.SlowPivotDays) - later.Log);
        gradient[(int)KernelParameter.SlowSpatialQ] = slowRate * byQ;
        return rate + slowRate;
    }

    /// <summary>
    /// Returns the spatial density and its derivatives. The parameter for q raises q − 1 and s together, which leaves the peak as it is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Density, double ByScale, double ByQ) SpatialDensity(SpatialKernel kernel, double squaredDistanceKm2)
    {
        var spaceBase = 1 + (squaredDistanceKm2 / kernel.ScaleKm2);
        var log = Math.Log(spaceBase);
        var byScale = (kernel.Q * (1 - (1 / spaceBase))) - 1;
        return (kernel.Peak * Math.Exp(-kernel.Q * log), byScale, byScale + 1 - ((kernel.Q - 1) * log));
    }

    /// <summary>The powers of u = t + c: ln u, u^(−p) and u^(1 − p).</summary>
    private readonly record struct OmoriPowers(double Log, double ToMinusP, double ToOneMinusP)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static OmoriPowers Compute(OmoriLaw omori, double ageDays)
        {
            var log = Math.Log(ageDays + omori.CDays);
            var power = Math.Exp(omori.OneMinusP * log);
            return new OmoriPowers(log, power / (ageDays + omori.CDays), power);
        }
    }
}
