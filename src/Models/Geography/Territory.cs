using System.Numerics;

namespace Aftershock.Models.Geography;

/// <summary>
/// A proximity area: a region or a circle, prepared for measuring distances quickly. They are good to about 5 km, half a forecast cell.
/// </summary>
public sealed class Territory
{
    private const double StepDegrees = 0.05;

    private readonly Region? _region;
    private readonly GeoPoint[] _anchors;
    private readonly Lazy<Vector3[]> _edge;
    private readonly double _radiusKm;

    public Territory(Region region)
    {
        _region = region;
        Bounds = region.Bounds;
        _anchors = [.. region.Rings.Select(ring => ring[0])];
        _edge = new(() => [.. region.Rings.SelectMany(SampleEdges).DistinctBy(Square).Select(ToUnitVector)]);
    }

    public Territory(GeoPoint centre, double radiusKm)
    {
        _anchors = [centre];
        _radiusKm = radiusKm;
        Bounds = new GeoBox(centre.Longitude, centre.Latitude, centre.Longitude, centre.Latitude).Expand(radiusKm + 1);
        _edge = new([ToUnitVector(centre)]);
    }

    public GeoBox Bounds { get; }

    public double AreaKm2 => _region is null
        ? Math.PI * _radiusKm * _radiusKm
        : _region.Rings.Sum(ring => Region.SignedArea(ring) * GeoPoint.Cos(ring.Average(corner => corner.Latitude)))
            * GeoPoint.KmPerDegree * GeoPoint.KmPerDegree;

    public bool Contains(GeoPoint place) => _region?.Contains(place) ?? _anchors[0].DistanceKm(place) <= _radiusKm;

    /// <summary>Returns the distance between two areas: zero where they overlap, and null if they are further apart than a limit.</summary>
    public double? DistanceKm(Territory other, double limitKm)
    {
        if (!(Bounds.Expand(limitKm + 1).ShareOf(other.Bounds) > 0))
        {
            return null;
        }

        if (other._anchors.Any(Contains) || _anchors.Any(other.Contains))
        {
            return 0;
        }

        var minSquared = float.MaxValue;
        foreach (var here in _edge.Value)
        {
            foreach (var there in other._edge.Value)
            {
                minSquared = Math.Min(minSquared, Vector3.DistanceSquared(here, there));
            }
        }

        // Edges that cross have points within a step of each other.
        var arcKm = 2 * GeoPoint.EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(minSquared) / 2));
        var gapKm = arcKm - _radiusKm - other._radiusKm;
        var distanceKm = gapKm < StepDegrees * GeoPoint.KmPerDegree ? 0 : gapKm;
        return distanceKm <= limitKm ? distanceKm : null;
    }

    /// <summary>Whether two regions share any place. Unlike a distance of zero, this is exact.</summary>
    internal bool Overlaps(Region other)
    {
        if (other.Rings.Any(ring => Contains(ring[0])) || _anchors.Any(other.Contains))
        {
            return true;
        }

        var theirEdges = Edges(other).ToList();
        return _region is not null && Edges(_region).Any(edge => theirEdges.Exists(theirs => Intersect(edge, theirs)));
    }

    private static IEnumerable<(GeoPoint From, GeoPoint To)> Edges(Region region) =>
        region.Rings.SelectMany(ring => ring.Select((from, i) => (from, ring[(i + 1) % ring.Count])));

    private static bool Intersect((GeoPoint From, GeoPoint To) a, (GeoPoint From, GeoPoint To) b)
    {
        var (ax, ay) = (a.To.Longitude - a.From.Longitude, a.To.Latitude - a.From.Latitude);
        var (bx, by) = (b.To.Longitude - b.From.Longitude, b.To.Latitude - b.From.Latitude);
        var (dx, dy) = (GeoPoint.WrapLongitude(b.From.Longitude - a.From.Longitude), b.From.Latitude - a.From.Latitude);

        // The shares of each edge at which their lines meet. For parallel edges these are not finite.
        var cross = (ax * by) - (ay * bx);
        return ((dx * by) - (dy * bx)) / cross is >= 0 and <= 1 && ((dx * ay) - (dy * ax)) / cross is >= 0 and <= 1;
    }

    private static IEnumerable<GeoPoint> SampleEdges(IReadOnlyList<GeoPoint> ring) => ring.SelectMany((from, i) =>
    {
        var to = ring[(i + 1) % ring.Count];
        var steps = 1 + (int)(Math.Max(Math.Abs(to.Latitude - from.Latitude), Math.Abs(to.Longitude - from.Longitude)) / StepDegrees);
        return Enumerable.Range(0, steps).Select(step => new GeoPoint(
            double.Lerp(from.Latitude, to.Latitude, (double)step / steps),
            double.Lerp(from.Longitude, to.Longitude, (double)step / steps)));
    });

    private static (int, int) Square(GeoPoint place) =>
        ((int)Math.Floor(2 * place.Latitude / StepDegrees), (int)Math.Floor(2 * place.Longitude / StepDegrees));

    private static Vector3 ToUnitVector(GeoPoint place)
    {
        var (north, across) = Math.SinCos(double.DegreesToRadians(place.Latitude));
        var (y, x) = Math.SinCos(double.DegreesToRadians(place.Longitude));
        return new Vector3((float)(across * x), (float)(across * y), (float)north);
    }
}
