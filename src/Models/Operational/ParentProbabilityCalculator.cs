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

    /// <summary>The squared length that the operational kernels are measured in, so that one set of priors suits every network.</summary>
    public double UnitKm2 => Classic.D2Km2 / (Classic.Q - 1);

    /// <summary>Computes them for the events from an index on. The events must be oldest first.</summary>
    public ParentProbabilities[] Compute(IReadOnlyList<Earthquake> events, int first, DeterministicParallel workers)
    {
        var table = new TriggerTable([.. events.Select(quake => Trigger.Classic(quake, Classic, Range))]);
        return workers.Map<ParentProbabilities>(events.Count - first, 256, () =>
        {
            var rates = table.NewBuffer();
            return j => Compute(events[first + j], events, table, rates);
        });
    }

    private ParentProbabilities Compute(Earthquake quake, IReadOnlyList<Earthquake> events, TriggerTable table, double[] rates)
    {
        var days = Trigger.ToDays(quake.Time);
        var point = SpacePoint.From(quake.Epicentre);
        var start = table.CountBefore(days - MemoryDays);
        var end = table.CountBefore(days);
        table.Rates(days, point, start, end, rates);
        var total = QuietRatePerDayPerKm2 + Arrays.Sum(rates.AsSpan(start..end));
        var parents = new List<(Earthquake, double)>();
        for (var i = start; i < end; i++)
        {
            if (rates[i] > MinProbability * total)
            {
                parents.Add((events[i], rates[i] / total));
            }
        }

        return new ParentProbabilities(quake, [.. parents], Math.Log(total / QuietRatePerDayPerKm2));
    }
}
