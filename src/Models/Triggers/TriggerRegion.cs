using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Triggers;

/// <summary>Says which triggers affect a region, and how much of each falls inside it.</summary>
internal static class TriggerRegion
{
    private const double MarginKm = 300;

    /// <summary>Returns the box in which events trigger inside a region with the given bounds.</summary>
    public static GeoBox Bounds(GeoBox region) => region.Expand(MarginKm);

    /// <summary>Returns a function, for one thread, that gives the share of a trigger's aftershocks that fall in a region.</summary>
    public static Func<Trigger, double> ShareInside(Region region)
    {
        var projection = new MapProjection(region.Bounds);
        var outline = projection.Project(region);
        List<double> distances = [];
        List<double> weights = [];
        return trigger => trigger.Spatial.IsCircular
            ? new SpatialKernelIntegral(outline, projection.Project(trigger.Place), distances, weights)
                .Evaluate(trigger.Spatial.ScaleKm2, trigger.Spatial.Q).Value
            : ShareByLattice(trigger, region);
    }

    /// <summary>Counts the points of a Fibonacci lattice that follows the kernel.</summary>
    public static double ShareByLattice(Trigger trigger, Region region)
    {
        const int Points = 2584;
        const double GoldenAngle = 2.399963229728653;
        var kernel = trigger.Spatial;
        var inside = Enumerable.Range(0, Points)
            .Count(k => region.Contains(kernel.PlaceAt(trigger.Place, kernel.QuantileKm((k + 0.5) / Points), k * GoldenAngle)));
        return (double)inside / Points;
    }
}
