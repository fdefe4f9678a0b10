using System.Runtime.CompilerServices;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>One earthquake's rate at a later one, and its derivatives in the logarithm of each <see cref="KernelParameter"/>.</summary>
internal readonly struct TriggerGradient
{
    private readonly TriggerPair _source;
    private readonly Age _atStart;
    private readonly Age _whenFrozen;

    public TriggerGradient(TriggerPair source)
    {
        _source = source;
        _atStart = Age.Of(source.Prompt.Omori, 0);
        _whenFrozen = Age.Of(source.Prompt.Omori, ParentProbabilityCalculator.MemoryDays);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rate(double days, SampledPair pair, Span<double> slopes)
    {
        var omori = _source.Prompt.Omori;
        var shape = _source.Shape;
        var slow = _source.Slow.Omori;
        var ageDays = days - _source.Prompt.Days;
        var now = Age.Of(omori, ageDays);
        var learned = ageDays < ParentProbabilityCalculator.MemoryDays ? now : _whenFrozen;
        var expected = omori.K * (learned.Rising - _atStart.Rising) / omori.Rise;
        var byOnset = omori.K * omori.CDays * (learned.Falling - _atStart.Falling);
        var byDecay = (expected - (omori.K * ((learned.Rising * learned.Log) - (_atStart.Rising * _atStart.Log)))) / omori.Rise;
        var damping = 1 / (shape + expected);
        var (density, byScale, byTail) = InSpace(_source.Prompt.Distance, pair.SquaredDistanceKm2);
        var rate = pair.Weight * omori.K * now.Falling * density * (shape + pair.Count) * damping;
        slopes[(int)KernelParameter.Productivity] = rate * shape * damping;
        slopes[(int)KernelParameter.Onset] = -rate * ((omori.P * omori.CDays / (ageDays + omori.CDays)) + (byOnset * damping));
        slopes[(int)KernelParameter.Decay] = -rate * omori.P * (now.Log + (byDecay * damping));
        slopes[(int)KernelParameter.Scale] = rate * byScale;
        slopes[(int)KernelParameter.Tail] = rate * byTail;
        slopes[(int)KernelParameter.Shape] = rate * shape * ((1 / (shape + pair.Count)) - damping);

        var later = Age.Of(slow, ageDays);
        (density, byScale, byTail) = InSpace(_source.Slow.Distance, pair.SquaredDistanceKm2);
        var slowRate = pair.Weight * slow.K * later.Falling * density;
        slopes[(int)KernelParameter.SlowProductivity] = slowRate;
        slopes[(int)KernelParameter.SlowScale] = slowRate * byScale;
        slopes[(int)KernelParameter.SlowDecay] = slowRate * slow.P * (Math.Log(TriggerPair.SlowPivotDays) - later.Log);
        slopes[(int)KernelParameter.SlowTail] = slowRate * byTail;
        return rate + slowRate;
    }

    /// <summary>The tail's trait raises q − 1 and s together, which leaves the peak as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Density, double ByScale, double ByTail) InSpace(SpatialKernel law, double squaredDistanceKm2)
    {
        var spaceBase = 1 + (squaredDistanceKm2 / law.ScaleKm2);
        var log = Math.Log(spaceBase);
        var byScale = (law.Q * (1 - (1 / spaceBase))) - 1;
        return (law.Peak * Math.Exp(-law.Q * log), byScale, byScale + 1 - ((law.Q - 1) * log));
    }

    /// <summary>With u = t + c: ln u, u^(−p) and u^(1 − p).</summary>
    private readonly record struct Age(double Log, double Falling, double Rising)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Age Of(OmoriLaw omori, double ageDays)
        {
            var log = Math.Log(ageDays + omori.CDays);
            var rising = Math.Exp(omori.Rise * log);
            return new Age(log, rising / (ageDays + omori.CDays), rising);
        }
    }
}
