namespace Aftershock.Models.Geography;

/// <summary>Polylines on the Earth, such as faults. A line of one corner is a point, such as a volcano.</summary>
public sealed record Shapes(IReadOnlyList<IReadOnlyList<GeoPoint>> Lines)
{
    /// <summary>Returns the lines that have a corner in a box, or an edge whose own box overlaps it.</summary>
    public Shapes Near(GeoBox box) =>
        new([.. Lines.Where(line => Segments(line).Any(s => box.Contains(s.To) || box.ShareOf(Around(s)) > 0))]);

    /// <summary>Leaves out each line that has more than half its length within a distance of <paramref name="others"/>.</summary>
    public Shapes Except(Shapes others, double distanceKm)
    {
        var segments = others.Lines.SelectMany(Segments).Select(s => (s.From, s.To, Reach: Around(s).Expand(distanceKm))).ToArray();
        return new Shapes([.. Lines.Where(line =>
        {
            var total = 0.0;
            var near = 0.0;
            foreach (var (from, to) in Segments(line))
            {
                var middle = Around((from, to)).Centre;
                var length = from.DistanceKm(to);
                total += length;
                if (Array.Exists(segments, s => s.Reach.Contains(middle) && middle.DistanceToSegmentKm(s.From, s.To) <= distanceKm))
                {
                    near += length;
                }
            }

            return near <= total / 2;
        })]);
    }

    /// <summary>Returns each edge the short way round, so its end may lie beyond 180 degrees. A point is an edge without length.</summary>
    internal static IEnumerable<(GeoPoint From, GeoPoint To)> Segments(IReadOnlyList<GeoPoint> line) =>
        line.Zip(line.Count > 1 ? line.Skip(1) : line, (a, b) =>
            (a, b with { Longitude = a.Longitude + Math.IEEERemainder(b.Longitude - a.Longitude, 360) }));

    private static GeoBox Around((GeoPoint From, GeoPoint To) s) => new(
        Math.Min(s.From.Longitude, s.To.Longitude) - 1e-6,
        Math.Min(s.From.Latitude, s.To.Latitude) - 1e-6,
        Math.Max(s.From.Longitude, s.To.Longitude) + 1e-6,
        Math.Max(s.From.Latitude, s.To.Latitude) + 1e-6);
}
