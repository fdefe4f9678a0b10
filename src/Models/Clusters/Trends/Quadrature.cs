using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Clusters;

/// <summary>
/// The quadrature of Berman and Turner (1992), which turns the likelihood of a point pattern into a weighted Poisson regression.
/// </summary>
/// <remarks>
/// Equation 10 of Susanto et al. (2023). The points are the events, then the centre of each pixel. The points in one pixel share its area.
/// </remarks>
internal sealed class Quadrature
{
    /// <summary>Covariates are in the paper's unit of 100 km, which is also what a given smoothing parameter refers to.</summary>
    public const double UnitKm = 100;

    private readonly SegmentTree[] _trees;

    /// <exception cref="InvalidInputException">A covariate has nothing near the region.</exception>
    public Quadrature(
        ObservationWindow window, IEnumerable<GeoPoint> events, IReadOnlyList<Covariate> covariates, DeterministicParallel workers)
    {
        Window = window;
        Events = [.. events.Select(window.Projection.Project)];
        Names = [.. covariates.Select(covariate => covariate.Name)];
        _trees = [.. covariates.Select(covariate => new SegmentTree(covariate.Shapes, window.Region.Bounds, window.Projection))];
        var empty = Array.FindIndex(_trees, tree => tree.IsEmpty);
        if (empty >= 0)
        {
            throw new InvalidInputException($"the {Names[empty]} layer has nothing within 3,000 km of the region");
        }

        int[] pixels = [.. Events.Select(point => window.PixelAt(point) ?? 0), .. window.Pixels];
        var sharing = new int[window.Inside.Length];
        Array.ForEach(pixels, pixel => sharing[pixel]++);
        AreasKm2 = Array.ConvertAll(pixels, pixel => window.PixelAreaKm2 / sharing[pixel]);
        Values = At([.. Events, .. window.Pixels.Select(window.Centre)], workers);
    }

    public ObservationWindow Window { get; }

    public PlanePoint[] Events { get; }

    public string[] Names { get; }

    public double[] AreasKm2 { get; }

    /// <summary>For each covariate, its value at each point.</summary>
    public double[][] Values { get; }

    public double[][] At(PlanePoint[] points, DeterministicParallel workers) => Array.ConvertAll(_trees, tree =>
    {
        var values = new double[points.Length];
        workers.ForChunks(points.Length, 4096, (start, end) =>
        {
            for (var i = start; i < end; i++)
            {
                values[i] = tree.DistanceKm(points[i]) / UnitKm;
            }
        });
        return values;
    });

    /// <summary>Turns a value for each point into a value for each pixel, which is zero outside the region.</summary>
    public double[] ToPixels(double[] atPoints)
    {
        var image = new double[Window.Inside.Length];
        for (var i = 0; i < Window.Pixels.Length; i++)
        {
            image[Window.Pixels[i]] = atPoints[Events.Length + i];
        }

        return image;
    }
}
