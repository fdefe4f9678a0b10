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
    private const int KernelParameterCount = (int)KernelParameter.SlowSpatialQ + 1;
    private const double DifferenceStep = 1e-4;

    private readonly ParentProbabilityCalculator _calculator;
    private readonly DeterministicParallel _workers;
    private readonly ParentProbabilities[] _parentProbabilities;
    private readonly OffspringCounts[] _offspring;
    private readonly double[][] _design;
    private readonly int[] _parameterOfTerm;
    private readonly int[] _targets;
    private readonly SampledPair[][] _pairs;
    private readonly SpatialKernelIntegral[] _masses;
    private readonly double?[] _ruptureMasses;
    private readonly (double From, double To)[] _periods;

    public TriggerLikelihood(
        EtasData data, Earthquake[] sources, ParentProbabilityCalculator calculator, DeterministicParallel workers)
    {
        _calculator = calculator;
        _workers = workers;
        _parentProbabilities = calculator.Compute(sources, 0, workers);
        _offspring = OffspringCounts.Compute(_parentProbabilities);
        _design = Array.ConvertAll(
            _parentProbabilities,
            probabilities => RegressionTerm.All.Select(term => term.ValueFor(probabilities, data.Range.MinMagnitude)).ToArray());
        _parameterOfTerm = [.. RegressionTerm.All.Select(term => (int)term.Parameter)];
        var targets = data.Targets.ToHashSet();
        _targets = [.. Enumerable.Range(0, _parentProbabilities.Length).Where(i => targets.Contains(sources[i]))];
        var ruptures = RuptureTimeline.ForEach(sources, calculator);
        _ruptureMasses = Array.ConvertAll(ruptures, rupture =>
            rupture is null ? (double?)null : TriggerRegion.ShareByLattice(RuptureEstimator.Spread(default, rupture.Latest), data.Region));
        _pairs = PairSample.Draw(_parentProbabilities, _offspring, ruptures, _targets, calculator, workers);
        _periods = [.. data.Periods.Select(period => (Trigger.ToDays(period.From), Trigger.ToDays(period.To)))];
        var projection = new MapProjection(data.Region.Bounds);
        var outline = projection.Project(data.Region);
        List<double> distances = [];
        List<double> weights = [];
        _masses = [.. sources.Select(quake => new SpatialKernelIntegral(outline, projection.Project(quake.Epicentre), distances, weights))];
    }

    public OffspringFactors Offspring(double[] coefficients)
    {
        var events = _parentProbabilities
            .Zip(_offspring, (x, offspring) => (x, TriggerPair.Create(x, coefficients, _calculator), offspring));
        return OffspringFactors.Compute(events, _calculator);
    }

    /// <summary>Returns the triggered rate at each target, and its integral. Each array is a value followed by its gradient.</summary>
    public (double[][] Rates, double[] Integral) Evaluate(double[] coefficients)
    {
        var sources = _workers.Map<TriggerPair>(
            _parentProbabilities.Length, 512, () => i => TriggerPair.Create(_parentProbabilities[i], coefficients, _calculator));
        var gradient = _workers.Map<TriggerGradient>(sources.Length, 512, () => i => new TriggerGradient(sources[i]));
        var rates = _workers.Map<double[]>(_targets.Length, 64, () => j => Rate(gradient, sources[_targets[j]].Prompt.Days, _pairs[j]));
        var integral = new double[1 + RegressionTerm.All.Count];
        foreach (var (i, part) in _workers.Map<double[]>(sources.Length, 64, () => i => Integral(sources[i], i)).Index())
        {
            Arrays.AddScaled(integral, _calculator.ShareInRange(_parentProbabilities[i].Quake), part);
        }

        return (rates, integral);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Rate(TriggerGradient[] sources, double days, SampledPair[] pairs)
    {
        var sum = new double[1 + RegressionTerm.All.Count];
        Span<double> gradient = stackalloc double[KernelParameterCount];
        foreach (var pair in pairs)
        {
            sum[0] += sources[pair.Source].Rate(days, pair, gradient);
            AddGradient(sum, gradient, pair.Source);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGradient(double[] sum, ReadOnlySpan<double> gradient, int source)
    {
        var design = _design[source];
        for (var a = 0; a < design.Length; a++)
        {
            sum[a + 1] += gradient[_parameterOfTerm[a]] * design[a];
        }
    }

    /// <summary>
    /// Returns one event's expected aftershocks in the region, with the gradient. The derivatives in time are forward differences, which
    /// cost little: there is one integral for each event, not for each pair.
    /// </summary>
    private double[] Integral(TriggerPair source, int i)
    {
        var ((days, _, omori, distance), shape, slow) = source;
        var mass = _ruptureMasses[i] is { } share
            ? default(KernelMass) with { Value = share }
            : _masses[i].Evaluate(distance.ScaleKm2, distance.Q);
        var slowMass = _masses[i].Evaluate(slow.Spatial.ScaleKm2, slow.Spatial.Q);
        var count = Prompt(omori, shape);
        var slowCount = Slow(slow.Omori);
        var up = Math.Exp(DifferenceStep);
        var steeper = slow.Times(Math.Pow(TriggerPair.SlowPivotDays, slow.Omori.P * (up - 1))).Omori with { P = slow.Omori.P * up };
        Span<double> gradient =
        [
            mass.Value * (Prompt(omori with { K = omori.K * up }, shape) - count) / DifferenceStep,
            mass.Value * (Prompt(omori with { CDays = omori.CDays * up }, shape) - count) / DifferenceStep,
            mass.Value * (Prompt(omori with { P = omori.P * up }, shape) - count) / DifferenceStep,
            count * mass.DScale,
            count * (mass.DScale + mass.DQ),
            mass.Value * (Prompt(omori, shape * up) - count) / DifferenceStep,
            slowCount * slowMass.Value,
            slowCount * slowMass.DScale,
            slowMass.Value * (Slow(steeper) - slowCount) / DifferenceStep,
            slowCount * (slowMass.DScale + slowMass.DQ),
        ];
        var sum = new double[1 + RegressionTerm.All.Count];
        sum[0] = (count * mass.Value) + (slowCount * slowMass.Value);
        AddGradient(sum, gradient, i);
        return sum;

        double Prompt(OmoriLaw law, double k) =>
            _periods.Sum(period => _offspring[i].LearnedCount(law, k, period.From - days, period.To - days));

        double Slow(OmoriLaw law) => _periods.Sum(period => (slow with { Omori = law }).Count(period.From, period.To));
    }
}
