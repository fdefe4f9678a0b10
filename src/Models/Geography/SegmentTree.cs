using System.Runtime.CompilerServices;

namespace Aftershock.Models.Geography;

/// <summary>Finds the nearest of many segments on a map, through a hierarchy of bounding boxes.</summary>
internal sealed class SegmentTree
{
    private const int LeafSize = 4;

    // This is far enough for any region's nearest fault or trench, and near enough for its map.
    private const double ReachKm = 3000;

    private readonly (PlanePoint From, PlanePoint To)[] _segments;

    // The boxes form a heap: the halves of box i are 2i and 2i + 1.
    private readonly (double Left, double Bottom, double Right, double Top)[] _boxes;

    public SegmentTree(Shapes shapes, GeoBox bounds, MapProjection projection)
    {
        var reach = bounds.Expand(ReachKm);
        _segments =
        [
            .. shapes.Lines.SelectMany(Shapes.Segments)
                .Where(s => reach.Contains(s.From) || reach.Contains(s.To))
                .Select(s => (From: projection.Project(s.From), To: projection.Project(s.To)))
                .Where(s => Math.Abs(s.From.X - s.To.X) < Math.PI * GeoPoint.EarthRadiusKm),
        ];
        _boxes = new (double, double, double, double)[_segments.Length + 2];
        if (!IsEmpty)
        {
            Build(1, 0, _segments.Length, new double[_segments.Length]);
        }
    }

    public bool IsEmpty => _segments.Length == 0;

    public double DistanceKm(PlanePoint point)
    {
        var best = double.PositiveInfinity;
        Search(point, 1, 0, _segments.Length, ref best);
        return Math.Sqrt(best);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(int node, int start, int end, double[] keys)
    {
        ref var box = ref _boxes[node];
        box = (double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        foreach (var (a, b) in _segments.AsSpan(start..end))
        {
            box.Left = Math.Min(box.Left, Math.Min(a.X, b.X));
            box.Right = Math.Max(box.Right, Math.Max(a.X, b.X));
            box.Bottom = Math.Min(box.Bottom, Math.Min(a.Y, b.Y));
            box.Top = Math.Max(box.Top, Math.Max(a.Y, b.Y));
        }

        if (end - start > LeafSize)
        {
            var byX = box.Right - box.Left > box.Top - box.Bottom;
            for (var i = start; i < end; i++)
            {
                keys[i] = byX ? _segments[i].From.X + _segments[i].To.X : _segments[i].From.Y + _segments[i].To.Y;
            }

            Array.Sort(keys, _segments, start, end - start);
            Build(2 * node, start, (start + end) / 2, keys);
            Build((2 * node) + 1, (start + end) / 2, end, keys);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(PlanePoint point, int node, int start, int end, ref double best)
    {
        if (end - start <= LeafSize)
        {
            foreach (var (a, b) in _segments.AsSpan(start..end))
            {
                var east = b.X - a.X;
                var north = b.Y - a.Y;
                var x = point.X - a.X;
                var y = point.Y - a.Y;
                var share = Math.Clamp(((x * east) + (y * north)) / ((east * east) + (north * north) + 1e-30), 0, 1);
                x -= share * east;
                y -= share * north;
                best = double.MinNative(best, (x * x) + (y * y));
            }

            return;
        }

        var middle = (start + end) / 2;
        var first = SquaredGap(point, 2 * node);
        var second = SquaredGap(point, (2 * node) + 1);
        if (first <= second && first < best)
        {
            Search(point, 2 * node, start, middle, ref best);
        }

        if (second < best)
        {
            Search(point, (2 * node) + 1, middle, end, ref best);
        }

        if (first > second && first < best)
        {
            Search(point, 2 * node, start, middle, ref best);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SquaredGap(PlanePoint point, int node)
    {
        var (left, bottom, right, top) = _boxes[node];
        var east = double.MaxNative(0, double.MaxNative(left - point.X, point.X - right));
        var north = double.MaxNative(0, double.MaxNative(bottom - point.Y, point.Y - top));
        return (east * east) + (north * north);
    }
}
