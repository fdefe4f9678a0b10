using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>
/// A map of the background: heavy-tailed kernels on the likely background events, each as wide as the distance to its k-th nearest
/// neighbour among them (Helmstetter, Kagan and Jackson 2007). Densities are per km², and integrate to 1 over the region.
/// </summary>
internal sealed class BackgroundKernels
{
    private const double MostKernels = 4000;
    private const double Tail = 2.5;
    private const double LongestApartDays = 730;

    // Triggers that never decay; their K is their weight.
    private readonly Trigger[] _kernels;
    private readonly TriggerTable _table;
    private readonly double[] _masses;

    public BackgroundKernels(EtasData data, IReadOnlyList<double> probabilities, int neighbours, double leastScaleKm2, DeterministicParallel workers)
    {
        var projection = new MapProjection(data.Region.Bounds);
        var outline = projection.Project(data.Region);
        var density = Math.Min(1, MostKernels / probabilities.Sum());
        var tree = new KdTree([.. Thin(data.Targets, probabilities, density).Select(x => projection.Project(x.Quake.Epicentre))]);
        var kept = Thin(data.Targets, probabilities, density < 1 ? density : 3);
        var widest = new RegionGrid(data.Region, 0).AreaKm2;
        List<double> distances = [], weights = [];
        _kernels = new Trigger[kept.Count];
        _masses = new double[kept.Count];
        foreach (var (i, (quake, weight)) in kept.Index())
        {
            var place = projection.Project(quake.Epicentre);
            var neighbourKm = tree.DistanceToNearest(place, neighbours + 1);
            var law = new SpatialKernel(Math.Min(widest, leastScaleKm2 + (neighbourKm * neighbourKm)), Tail);
            _masses[i] = weight * new SpatialKernelIntegral(outline, place, distances, weights).Evaluate(law.ScaleKm2, law.Q).Value;
            _kernels[i] = new Trigger(Trigger.DaysOf(quake.Time), quake.Epicentre, new OmoriLaw(weight, 1, 0), law);
        }

        _table = new TriggerTable(_kernels);
        var apartDays = Math.Min(LongestApartDays, data.ObservedDays / 8);
        AtTargets = workers.Map<double>(data.Targets.Count, 256, () =>
        {
            var rates = _table.NewBuffer();
            return j => Without(data.Targets[j], apartDays, rates);
        });
    }

    /// <summary>From the events well before and after each target only, so that neither it nor its own sequence explains it.</summary>
    public double[] AtTargets { get; }

    /// <summary>The kernels, scaled to give a number of events a day in the region.</summary>
    public IEnumerable<Trigger> Giving(double eventsPerDay)
    {
        var factor = eventsPerDay / _masses.Sum();
        return _kernels.Select(kernel => kernel.Times(factor));
    }

    /// <summary>A systematic sample, each event with its probability times a density, and weighted to make up for the rest.</summary>
    private static List<(Earthquake Quake, double Weight)> Thin(
        IReadOnlyList<Earthquake> events, IReadOnlyList<double> probabilities, double density)
    {
        var kept = new List<(Earthquake, double)>();
        var position = 0.5;
        for (var j = 0; j < events.Count; j++)
        {
            var chance = Math.Min(1, density * probabilities[j]);
            position += chance;
            if (position >= 1)
            {
                position -= 1;
                kept.Add((events[j], probabilities[j] / chance));
            }
        }

        return kept;
    }

    private double Without(Earthquake target, double apartDays, double[] rates)
    {
        var days = Trigger.DaysOf(target.Time);
        var before = .._table.CountBefore(days - apartDays);
        var after = _table.CountBefore(days + apartDays).._table.Count;
        _table.Rates(days, SpacePoint.Of(target.Epicentre), 0, _table.Count, rates);
        var mass = Arrays.Sum(_masses.AsSpan(before)) + Arrays.Sum(_masses.AsSpan(after));
        return mass > 0 ? (Arrays.Sum(rates.AsSpan(before)) + Arrays.Sum(rates.AsSpan(after))) / mass : 0;
    }
}
