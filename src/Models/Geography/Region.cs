using static System.FormattableString;

namespace Aftershock.Models.Geography;

/// <summary>A named area, anywhere on Earth, whose edges are straight in longitude and latitude. It includes its edge.</summary>
public sealed class Region
{
    private readonly GeoPoint[][] _rings;

    private Region(string name, GeoPoint[][] rings, GeoBox bounds)
    {
        Name = name;
        _rings = rings;
        Bounds = bounds;
    }

    public string Name { get; }

    public GeoBox Bounds { get; }

    /// <summary>The largest relative error of a distance on the map that models of this region are fitted on.</summary>
    public double MapScaleError => new MapProjection(Bounds).ScaleError;

    /// <summary>Outlines anticlockwise and holes clockwise, not closed, with longitudes that run on through <see cref="Bounds"/>.</summary>
    public IReadOnlyList<IReadOnlyList<GeoPoint>> Rings => _rings;

    /// <summary>Creates a box. One across the antimeridian may be given as 170 to -170 or as 170 to 190.</summary>
    public static Region FromBox(string name, double west, double south, double east, double north)
    {
        if (!(south >= -90 && north <= 90 && south < north))
        {
            throw new InvalidInputException(Invariant(
                $"south ({south}) must be less than north ({north}), both from -90 to 90; the order is west,south,east,north"));
        }

        var eastwards = east < west ? east + 360 : east;
        if (!(west >= -360 && east <= 360 && eastwards > west && eastwards - west <= 360))
        {
            throw new InvalidInputException(Invariant($"west ({west}) and east ({east}) must be different longitudes from -360 to 360"));
        }

        var box = GeoBox.Around([new GeoBox(west, south, eastwards, north)]);
        GeoPoint[] ring = [new(south, box.West), new(south, box.East), new(north, box.East), new(north, box.West)];
        return new Region(name, [ring], box);
    }

    /// <summary>
    /// Creates a region from polygons that do not overlap. Each is an outline followed by its holes, in either direction, closed or not.
    /// </summary>
    public static Region FromPolygons(string name, IEnumerable<IEnumerable<IReadOnlyList<GeoPoint>>> polygons)
    {
        var rings = polygons.SelectMany(polygon => polygon.Select((ring, i) => Orient(UnwrapRing(ring), isHole: i > 0))).ToArray();
        if (rings.Length == 0)
        {
            throw new InvalidInputException("the region has no polygon");
        }

        var bounds = GeoBox.Around(rings.Select(RingBounds));
        return new Region(name, [.. rings.Select(ring => MoveInto(bounds, ring))], bounds);
    }

    public bool Contains(GeoPoint point)
    {
        if (!Bounds.Contains(point))
        {
            return false;
        }

        var x = Bounds.Unwrap(point.Longitude);
        var y = point.Latitude;
        var inside = false;
        foreach (var ring in _rings)
        {
            var a = ring[^1];
            foreach (var b in ring)
            {
                if (IsOnEdge(a, b, x, y))
                {
                    return true;
                }

                if ((a.Latitude > y) != (b.Latitude > y))
                {
                    inside ^= x < a.Longitude + ((y - a.Latitude) / (b.Latitude - a.Latitude) * (b.Longitude - a.Longitude));
                }

                a = b;
            }
        }

        return inside;
    }

    /// <summary>Whether a place is inside, or within a distance of the edge.</summary>
    public bool IsWithin(GeoPoint point, double distanceKm)
    {
        if (Contains(point))
        {
            return true;
        }

        return distanceKm > 0 && Bounds.Expand(distanceKm).Contains(point) && _rings.Any(IsNearEdge);

        bool IsNearEdge(GeoPoint[] ring) =>
            ring.Where((corner, i) => point.DistanceToSegmentKm(corner, ring[(i + 1) % ring.Length]) <= distanceKm).Any();
    }

    /// <summary>The shoelace formula, in square degrees; positive when anticlockwise.</summary>
    internal static double SignedArea(IReadOnlyList<GeoPoint> ring)
    {
        var twice = 0.0;
        for (var i = 2; i < ring.Count; i++)
        {
            twice += Cross(ring[0], ring[i - 1], ring[i].Longitude, ring[i].Latitude);
        }

        return twice / 2;
    }

    private static double Cross(GeoPoint a, GeoPoint b, double x, double y) =>
        ((b.Longitude - a.Longitude) * (y - a.Latitude)) - ((b.Latitude - a.Latitude) * (x - a.Longitude));

    private static bool IsOnEdge(GeoPoint a, GeoPoint b, double x, double y)
    {
        const double Tolerance = GeoBox.EdgeSlackDegrees;
        return y >= Math.Min(a.Latitude, b.Latitude) - Tolerance && y <= Math.Max(a.Latitude, b.Latitude) + Tolerance
            && x >= Math.Min(a.Longitude, b.Longitude) - Tolerance && x <= Math.Max(a.Longitude, b.Longitude) + Tolerance
            && Math.Abs(Cross(a, b, x, y)) <= Tolerance * (Math.Abs(b.Longitude - a.Longitude) + Math.Abs(b.Latitude - a.Latitude));
    }

    /// <summary>Removes the jumps from 179 to -179, and repeated corners.</summary>
    private static GeoPoint[] UnwrapRing(IReadOnlyList<GeoPoint> ring)
    {
        var corners = new List<GeoPoint>();
        var shift = 0.0;
        for (var i = 0; i < ring.Count; i++)
        {
            if (!(Math.Abs(ring[i].Latitude) <= 90 && Math.Abs(ring[i].Longitude) <= 360))
            {
                throw new InvalidInputException(Invariant(
                    $"the corner {ring[i].Longitude},{ring[i].Latitude} is not a longitude and a latitude in degrees, in that order"));
            }

            shift += Jump(ring[(i + ring.Count - 1) % ring.Count], ring[i]);
            if (ring[i] != ring[(i + 1) % ring.Count])
            {
                corners.Add(ring[i] with { Longitude = ring[i].Longitude + shift });
            }
        }

        if (shift != 0)
        {
            throw new InvalidInputException("a ring goes round a pole; draw it through the pole instead");
        }

        return [.. corners];
    }

    // An edge from -180 to 180 exactly is the side of a band round the Earth, not a jump.
    private static double Jump(GeoPoint from, GeoPoint to)
    {
        var step = to.Longitude - from.Longitude;
        return Math.Abs(step) is > 180 and < 360 ? -360 * Math.Sign(step) : 0;
    }

    private static GeoPoint[] Orient(GeoPoint[] ring, bool isHole)
    {
        var area = SignedArea(ring);
        if (area == 0)
        {
            throw new InvalidInputException("a ring of the region encloses no area");
        }

        return (area < 0) == isHole ? ring : [.. Enumerable.Reverse(ring)];
    }

    private static GeoBox RingBounds(GeoPoint[] ring) =>
        new(ring.Min(p => p.Longitude), ring.Min(p => p.Latitude), ring.Max(p => p.Longitude), ring.Max(p => p.Latitude));

    private static GeoPoint[] MoveInto(GeoBox bounds, GeoPoint[] ring)
    {
        var west = ring.Min(p => p.Longitude);
        var shift = 360 * Math.Round((bounds.Unwrap(west) - west) / 360);
        return [.. ring.Select(p => p with { Longitude = p.Longitude + shift })];
    }
}
