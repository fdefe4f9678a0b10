using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>The triggered part of the likelihood: its rate at each target and its integral, with their gradients in the terms.</summary>
internal sealed class TriggerLikelihood
{
    private const int Traits = (int)KernelParameter.SlowTail + 1;
    private const double Step = 1e-4;

    private readonly ParentProbabilityCalculator _tracer;
    private readonly DeterministicParallel _workers;
    private readonly ParentProbabilities[] _lineages;
    private readonly OffspringCounts[] _progeny;
    private readonly double[][] _design;
    private readonly int[] _traitOfTerm;
    private readonly int[] _targets;
    private readonly SampledPair[][] _pairs;
    private readonly SpatialKernelIntegral[] _masses;
    private readonly (double From, double To)[] _periods;

    public TriggerLikelihood(EtasData data, IReadOnlyList<Earthquake> sources, ParentProbabilityCalculator tracer, DeterministicParallel workers)
    {
        _tracer = tracer;
        _workers = workers;
        _lineages = tracer.Trace(sources, 0, workers);
        _progeny = OffspringCounts.Of(_lineages, data.Range);
        _design = Array.ConvertAll(
            _lineages, lineage => RegressionTerm.All.Select(term => term.ValueFor(lineage, data.Range.MinMagnitude)).ToArray());
        _traitOfTerm = [.. RegressionTerm.All.Select(term => (int)term.Trait)];
        var targets = data.Targets.ToHashSet();
        _targets = [.. Enumerable.Range(0, _lineages.Length).Where(i => targets.Contains(sources[i]))];
        _pairs = PairSample.Draw(_lineages, _progeny, _targets, tracer, workers);
        _periods = [.. data.Periods.Select(period => (Trigger.DaysOf(period.From), Trigger.DaysOf(period.To)))];
        var projection = new MapProjection(data.Region.Bounds);
        var outline = projection.Project(data.Region);
        List<double> distances = [], weights = [];
        _masses = Array.ConvertAll(_lineages, x => new SpatialKernelIntegral(outline, projection.Project(x.Quake.Epicentre), distances, weights));
    }

    public OffspringFactors Offspring(double[] coefficients) =>
        OffspringFactors.Of(_lineages.Zip(_progeny, (x, progeny) => (x, TriggerPair.Of(x, coefficients, _tracer), progeny)), _tracer);

    /// <summary>Each array is a value followed by its gradient.</summary>
    public (double[][] Rates, double[] Integral) Evaluate(double[] coefficients)
    {
        var sources = _workers.Map<TriggerPair>(_lineages.Length, 512, () => i => TriggerPair.Of(_lineages[i], coefficients, _tracer));
        var slopes = _workers.Map<TriggerGradient>(sources.Length, 512, () => i => new TriggerGradient(sources[i]));
        var rates = _workers.Map<double[]>(_targets.Length, 64, () => j => Rate(slopes, sources[_targets[j]].Prompt.Days, _pairs[j]));
        var integral = new double[1 + RegressionTerm.All.Count];
        foreach (var part in _workers.Map<double[]>(sources.Length, 64, () => i => Integral(sources[i], i)))
        {
            Arrays.AddScaled(integral, 1, part);
        }

        return (rates, integral);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Rate(TriggerGradient[] sources, double days, SampledPair[] pairs)
    {
        var sum = new double[1 + RegressionTerm.All.Count];
        Span<double> slopes = stackalloc double[Traits];
        foreach (var pair in pairs)
        {
            sum[0] += sources[pair.Source].Rate(days, pair, slopes);
            AddSlopes(sum, slopes, pair.Source);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSlopes(double[] sum, ReadOnlySpan<double> slopes, int source)
    {
        var design = _design[source];
        for (var a = 0; a < design.Length; a++)
        {
            sum[a + 1] += slopes[_traitOfTerm[a]] * design[a];
        }
    }

    /// <summary>
    /// The slopes in time are forward differences, which cost little: there is one integral for each event, not each pair.
    /// </summary>
    private double[] Integral(TriggerPair source, int i)
    {
        var ((days, _, omori, distance), shape, slow) = source;
        var mass = _masses[i].Evaluate(distance.ScaleKm2, distance.Q);
        var slowMass = _masses[i].Evaluate(slow.Distance.ScaleKm2, slow.Distance.Q);
        var count = Prompt(omori, shape);
        var slowCount = Slow(slow.Omori);
        var up = Math.Exp(Step);
        var steeper = slow.Times(Math.Pow(TriggerPair.SlowPivotDays, slow.Omori.P * (up - 1))).Omori with { P = slow.Omori.P * up };
        Span<double> slopes =
        [
            mass.Value * (Prompt(omori with { K = omori.K * up }, shape) - count) / Step,
            mass.Value * (Prompt(omori with { CDays = omori.CDays * up }, shape) - count) / Step,
            mass.Value * (Prompt(omori with { P = omori.P * up }, shape) - count) / Step,
            count * mass.DScale,
            count * (mass.DScale + mass.DQ),
            mass.Value * (Prompt(omori, shape * up) - count) / Step,
            slowCount * slowMass.Value,
            slowCount * slowMass.DScale,
            slowMass.Value * (Slow(steeper) - slowCount) / Step,
            slowCount * (slowMass.DScale + slowMass.DQ),
        ];
        var sum = new double[1 + RegressionTerm.All.Count];
        sum[0] = (count * mass.Value) + (slowCount * slowMass.Value);
        AddSlopes(sum, slopes, i);
        return sum;

        double Prompt(OmoriLaw law, double k) =>
            _periods.Sum(period => _progeny[i].LearnedCount(law, k, period.From - days, period.To - days));

        double Slow(OmoriLaw law) => _periods.Sum(period => (slow with { Omori = law }).Count(period.From, period.To));
    }
}
