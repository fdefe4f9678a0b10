using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>Computes the probability that each event was triggered by each of those in the month before, under the classic model.</summary>
/// <remarks>
/// These are the triggering probabilities of Zhuang, Ogata and Vere-Jones (2002), with a constant background. None depends on another, so a
/// change to the catalogue reaches one month ahead and no further.
/// It computes equations 5 and 6 of docs/methods/operational.md.
/// </remarks>
internal sealed record ParentProbabilityCalculator(EtasParameters Classic, ModelledRange Range, double QuietRatePerDayPerKm2)
{
    /// <summary>How long an event learns from its aftershocks.</summary>
    public const double MemoryDays = 30;

    private const double MinProbability = 0.005;

    // An earthquake triggers half as much at this difference in depth, and hardly at all at twice that.
    private const double DepthReachKm = 50;

    // The depths of aftershocks scatter about their parent's like a logistic distribution with this scale.
    private const double DepthScatterKm = 12;

    public CatalogTraits Traits { get; init; } = CatalogTraits.Default(Range);

    public required WorldPriors Priors { get; init; }

    public bool HasRuptures { get; init; } = true;

    public bool WeighsByDepth { get; init; } = true;

    /// <summary>The squared length that the operational kernels are measured in, so that one set of priors suits every network.</summary>
    public double UnitKm2 => Classic.D2Km2 / (Classic.Q - 1);

    /// <summary>Returns the share of an earthquake's aftershocks that are no deeper than the model's limit.</summary>
    public double ShareInRange(Earthquake quake) => Traits.MaxDepthKm > Range.MaxDepthKm && quake.DepthKm is { } depthKm
        ? 1 / (1 + Math.Exp((depthKm - Range.MaxDepthKm) / DepthScatterKm))
        : 1;

    /// <summary>Computes them for the events from an index on. The events must be oldest first.</summary>
    public ParentProbabilities[] Compute(IReadOnlyList<Earthquake> events, int first, DeterministicParallel workers)
    {
        var table = new TriggerTable([.. events.Select(quake => Trigger.Classic(quake, Classic, Range))]);
        double[] depthsKm = [.. events.Select(quake => quake.DepthKm ?? double.NaN)];
        return workers.Map<ParentProbabilities>(events.Count - first, 256, () =>
        {
            var rates = table.NewBuffer();
            return j => Compute(events[first + j], events, depthsKm, table, rates);
        });
    }

    private ParentProbabilities Compute(
        Earthquake quake, IReadOnlyList<Earthquake> events, double[] depthsKm, TriggerTable table, double[] rates)
    {
        var days = Trigger.ToDays(quake.Time);
        var point = SpacePoint.From(quake.Epicentre);
        var start = table.CountBefore(days - MemoryDays);
        var end = table.CountBefore(days);
        table.Rates(days, point, start, end, rates);
        if (WeighsByDepth && quake.DepthKm is { } depthKm)
        {
            WeighByDepth(rates.AsSpan(start..end), depthsKm.AsSpan(start..end), depthKm);
        }

        var total = QuietRatePerDayPerKm2 + Arrays.Sum(rates.AsSpan(start..end));
        var isSmall = !(Range with { MaxDepthKm = double.PositiveInfinity }).Includes(quake);
        var parents = new List<(Earthquake, double)>();
        for (var i = start; i < end; i++)
        {
            if (rates[i] > MinProbability * total)
            {
                var weight = Traits.Weight(isSmall, events[i].Magnitude - Range.MinMagnitude, (quake.Time - events[i].Time).TotalDays);
                parents.Add((events[i], weight * rates[i] / total));
            }
        }

        return new ParentProbabilities(quake, [.. parents], Math.Log(total / QuietRatePerDayPerKm2)) { Setting = Priors.SettingOf(quake) };
    }

    /// <summary>The classic model has no depths, so it would take an event in the slab for an aftershock of one in the crust.</summary>
    private static void WeighByDepth(Span<double> rates, ReadOnlySpan<double> depthsKm, double depthKm)
    {
        for (var i = 0; i < rates.Length; i++)
        {
            var squared = (depthsKm[i] - depthKm) * (depthsKm[i] - depthKm) / (DepthReachKm * DepthReachKm);
            rates[i] = double.IsNaN(squared) ? rates[i] : rates[i] / (1 + (squared * squared));
        }
    }
}
