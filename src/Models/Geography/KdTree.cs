using System.Runtime.CompilerServices;

namespace Aftershock.Models.Geography;

/// <summary>A k-d tree over points on a map, for nearest neighbours and for everything within a distance.</summary>
internal sealed class KdTree
{
    private const int LeafSize = 16;

    // The tree is implicit: the middle point of a range divides it, alternately in x and in y.
    private readonly int[] _order;
    private readonly PlanePoint[] _points;

    public KdTree(PlanePoint[] points)
    {
        _order = [.. Enumerable.Range(0, points.Length)];
        Build(points, new double[points.Length], 0, points.Length, byX: true);
        _points = Array.ConvertAll(_order, i => points[i]);
    }

    /// <summary>The points' indices in an order that keeps neighbours together.</summary>
    public IReadOnlyList<int> Order => _order;

    /// <summary>The distance to the k-th nearest point, counting one that lies at the centre; infinite if there are fewer.</summary>
    public double DistanceToNearest(PlanePoint centre, int k)
    {
        Span<double> best = stackalloc double[k];
        best.Fill(double.PositiveInfinity);
        Nearest(centre, best, 0, _points.Length, byX: true);
        return Math.Sqrt(best[^1]);
    }

    /// <summary>Appends the index of every point within a distance.</summary>
    public void Within(PlanePoint centre, double distanceKm, List<int> found) =>
        Within(centre, distanceKm, found, 0, _points.Length, byX: true);

    private static double SquaredDistance(PlanePoint a, PlanePoint b) => ((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y));

    private static void InsertIfNearer(Span<double> best, double squaredDistance)
    {
        for (var i = best.Length - 1; i >= 0 && squaredDistance < best[i]; i--)
        {
            best[i] = i > 0 ? Math.Max(best[i - 1], squaredDistance) : squaredDistance;
        }
    }

    private void Build(PlanePoint[] points, double[] keys, int start, int end, bool byX)
    {
        if (end - start <= LeafSize)
        {
            return;
        }

        for (var i = start; i < end; i++)
        {
            keys[i] = byX ? points[_order[i]].X : points[_order[i]].Y;
        }

        Array.Sort(keys, _order, start, end - start);
        var middle = (start + end) / 2;
        Build(points, keys, start, middle, !byX);
        Build(points, keys, middle + 1, end, !byX);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Nearest(PlanePoint centre, Span<double> best, int start, int end, bool byX)
    {
        if (end - start <= LeafSize)
        {
            for (var i = start; i < end; i++)
            {
                InsertIfNearer(best, SquaredDistance(centre, _points[i]));
            }

            return;
        }

        var middle = (start + end) / 2;
        var offset = byX ? centre.X - _points[middle].X : centre.Y - _points[middle].Y;
        InsertIfNearer(best, SquaredDistance(centre, _points[middle]));
        var (nearStart, nearEnd) = offset < 0 ? (start, middle) : (middle + 1, end);
        Nearest(centre, best, nearStart, nearEnd, !byX);
        if (offset * offset < best[^1])
        {
            var (farStart, farEnd) = offset < 0 ? (middle + 1, end) : (start, middle);
            Nearest(centre, best, farStart, farEnd, !byX);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Within(PlanePoint centre, double distanceKm, List<int> found, int start, int end, bool byX)
    {
        if (end - start <= LeafSize)
        {
            for (var i = start; i < end; i++)
            {
                if (SquaredDistance(centre, _points[i]) <= distanceKm * distanceKm)
                {
                    found.Add(_order[i]);
                }
            }

            return;
        }

        var middle = (start + end) / 2;
        var offset = byX ? centre.X - _points[middle].X : centre.Y - _points[middle].Y;
        if (offset <= distanceKm)
        {
            Within(centre, distanceKm, found, start, middle, !byX);
        }

        Within(centre, distanceKm, found, middle, middle + 1, byX);
        if (offset >= -distanceKm)
        {
            Within(centre, distanceKm, found, middle + 1, end, !byX);
        }
    }
}
