using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Clusters;

/// <summary>
/// The inhomogeneous K-function of Baddeley, Møller and Waagepetersen (2000) with the translation correction: the sum over
/// pairs within r of 1/(λ(u) λ(v) |W ∩ (W + u − v)|). A few pairs where λ is tiny can dominate it.
/// </summary>
internal sealed class KFunction(ObservationWindow window, LagGrid lags, double maxDistanceKm, int steps)
{
    private readonly double[] _overlapsKm2 =
        lags.Autocorrelation(lags.Transform(Array.ConvertAll(window.Inside, inside => inside ? 1.0 : 0)));

    public double[] DistancesKm { get; } = [.. Enumerable.Range(1, steps).Select(k => maxDistanceKm * k / steps)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Compute(PlanePoint[] points, double[] intensities)
    {
        var tree = new KdTree(points);
        var near = new List<int>();
        var values = new double[steps];
        for (var i = 0; i < points.Length; i++)
        {
            near.Clear();
            tree.Within(points[i], maxDistanceKm, near);
            foreach (var j in near)
            {
                if (j > i)
                {
                    var east = points[i].X - points[j].X;
                    var north = points[i].Y - points[j].Y;

                    // As in spatstat, no pair's correction may exceed 100.
                    var overlapKm2 = Math.Max(window.AreaKm2 / 100, lags.At(_overlapsKm2, east, north));
                    var step = Math.Min(steps - 1, (int)(steps * Math.Sqrt((east * east) + (north * north)) / maxDistanceKm));
                    values[step] += 2 / (intensities[i] * intensities[j] * overlapKm2);
                }
            }
        }

        for (var k = 1; k < steps; k++)
        {
            values[k] += values[k - 1];
        }

        return values;
    }
}
