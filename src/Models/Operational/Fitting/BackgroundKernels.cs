using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>
/// A map of the background: heavy-tailed kernels on the likely background events, each as wide as the distance to its k-th nearest
/// neighbour among them. Densities are per km², and integrate to 1 over the region.
/// </summary>
/// <remarks>
/// The adaptive smoothing is that of Helmstetter, Kagan and Jackson (2007), doi:10.1785/gssrl.78.1.78.
/// It computes equation 13 of docs/methods/operational.md.
/// </remarks>
internal sealed class BackgroundKernels
{
    private const double MaxKernels = 4000;
    private const double SpatialQ = 2.5;
    private const double MaxExcludedDays = 730;

    // The kernels are triggers that never decay. Their K is their weight.
    private readonly Trigger[] _kernels;
    private readonly TriggerTable _table;
    private readonly double[] _masses;

    public BackgroundKernels(
        EtasData data, IReadOnlyList<double> probabilities, int neighbours, double minScaleKm2, DeterministicParallel workers)
    {
        var projection = new MapProjection(data.Region.Bounds);
        var outline = projection.Project(data.Region);
        var density = Math.Min(1, MaxKernels / probabilities.Sum());
        var tree = new KdTree([.. Thin(data.Targets, probabilities, density).Select(x => projection.Project(x.Quake.Epicentre))]);
        var kept = Thin(data.Targets, probabilities, density < 1 ? density : 3);
        var maxScaleKm2 = new RegionGrid(data.Region, 0).AreaKm2;
        List<double> distances = [];
        List<double> weights = [];
        _kernels = new Trigger[kept.Count];
        _masses = new double[kept.Count];
        foreach (var (i, (quake, weight)) in kept.Index())
        {
            var place = projection.Project(quake.Epicentre);
            var neighbourKm = tree.DistanceToNearest(place, neighbours + 1);
            var kernel = new SpatialKernel(Math.Min(maxScaleKm2, minScaleKm2 + (neighbourKm * neighbourKm)), SpatialQ);
            _masses[i] = weight * new SpatialKernelIntegral(outline, place, distances, weights).Evaluate(kernel.ScaleKm2, kernel.Q).Value;
            _kernels[i] = new Trigger(Trigger.ToDays(quake.Time), quake.Epicentre, new OmoriLaw(weight, 1, 0), kernel);
        }

        _table = new TriggerTable(_kernels);
        var excludedDays = Math.Min(MaxExcludedDays, data.ObservedDays / 8);
        AtTargets = workers.Map<double>(data.Targets.Count, 256, () =>
        {
            var rates = _table.NewBuffer();
            return j => DensityWithoutOwnSequence(data.Targets[j], excludedDays, rates);
        });
    }

    /// <summary>
    /// The density at each target, from the events well before and after it only, so that its own sequence does not explain it.
    /// </summary>
    public double[] AtTargets { get; }

    /// <summary>Returns the kernels, scaled to give a number of events a day in the region.</summary>
    public IEnumerable<Trigger> ScaledTo(double eventsPerDay)
    {
        var factor = eventsPerDay / _masses.Sum();
        return _kernels.Select(kernel => kernel.Times(factor));
    }

    /// <summary>
    /// Draws a systematic sample, each event with its probability times a density, and weights it to make up for the rest.
    /// </summary>
    private static List<(Earthquake Quake, double Weight)> Thin(
        IReadOnlyList<Earthquake> events, IReadOnlyList<double> probabilities, double density)
    {
        var kept = new List<(Earthquake, double)>();
        var position = 0.5;
        for (var j = 0; j < events.Count; j++)
        {
            var inclusion = Math.Min(1, density * probabilities[j]);
            position += inclusion;
            if (position >= 1)
            {
                position -= 1;
                kept.Add((events[j], probabilities[j] / inclusion));
            }
        }

        return kept;
    }

    private double DensityWithoutOwnSequence(Earthquake target, double excludedDays, double[] rates)
    {
        var days = Trigger.ToDays(target.Time);
        var before = .._table.CountBefore(days - excludedDays);
        var after = _table.CountBefore(days + excludedDays).._table.Count;
        _table.Rates(days, SpacePoint.From(target.Epicentre), 0, _table.Count, rates);
        var mass = Arrays.Sum(_masses.AsSpan(before)) + Arrays.Sum(_masses.AsSpan(after));
        return mass > 0 ? (Arrays.Sum(rates.AsSpan(before)) + Arrays.Sum(rates.AsSpan(after))) / mass : 0;
    }
}
