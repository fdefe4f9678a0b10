using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>A straight piece of a trench. The plate dips to the right of its strike.</summary>
internal sealed class TrenchSegment
{
    private readonly GeoPoint _start;
    private readonly double _kmPerDegreeEast;

    public TrenchSegment(GeoPoint from, GeoPoint to)
    {
        _start = from;
        _kmPerDegreeEast = GeoPoint.KmPerDegree * GeoPoint.Cos((from.Latitude + to.Latitude) / 2);
        var (east, north) = Offset(to);
        LengthKm = double.Hypot(east, north);
        SinStrike = east / LengthKm;
        CosStrike = north / LengthKm;
    }

    public double LengthKm { get; }

    public double SinStrike { get; }

    public double CosStrike { get; }

    public (double AlongKm, double LandwardKm) Locate(GeoPoint place)
    {
        var (east, north) = Offset(place);
        return ((east * SinStrike) + (north * CosStrike), (east * CosStrike) - (north * SinStrike));
    }

    public double DistanceKm(GeoPoint place)
    {
        var (along, landward) = Locate(place);
        var beyond = along - Math.Clamp(along, 0, LengthKm);
        return Math.Sqrt((beyond * beyond) + (landward * landward));
    }

    private (double East, double North) Offset(GeoPoint place)
    {
        var degrees = place.Longitude - _start.Longitude;
        var east = (degrees - (360 * Math.Round(degrees / 360))) * _kmPerDegreeEast;
        return (east, (place.Latitude - _start.Latitude) * GeoPoint.KmPerDegree);
    }
}

/// <summary>
/// The trenches near a region. A line does not say which side subducts, so the earthquakes do: the deep ones lie landward.
/// </summary>
public sealed class Trenches
{
    private const double VotingReachKm = 350;
    private const double DeepKm = 60;
    private const int DeepVotes = 20;

    private readonly TrenchSegment[] _segments;

    public Trenches(Shapes lines, GeoBox bounds, IReadOnlyList<Earthquake> earthquakes) => _segments =
    [
        .. lines.Near(bounds.Expand(1000)).Lines.SelectMany(line =>
        {
            var forwards = SegmentsOf(line);
            return earthquakes.Sum(quake => Vote(forwards, quake)) >= 0 ? forwards : SegmentsOf([.. line.Reverse()]);
        }),
    ];

    internal TrenchSegment[] Near(GeoPoint place, double withinKm) => Array.FindAll(_segments, x => x.DistanceKm(place) <= withinKm);

    /// <summary>
    /// The distance from the nearest trench, negative on its seaward side. Null if none is in reach, or the place lies off its end.
    /// </summary>
    internal (double LandwardKm, TrenchSegment Segment)? Nearest(GeoPoint place, double withinKm) => Nearest(_segments, place, withinKm);

    private static (double LandwardKm, TrenchSegment Segment)? Nearest(TrenchSegment[] segments, GeoPoint place, double withinKm)
    {
        var nearest = default(TrenchSegment);
        var leastKm = withinKm;
        foreach (var segment in segments)
        {
            if (segment.DistanceKm(place) is var km && km < leastKm)
            {
                nearest = segment;
                leastKm = km;
            }
        }

        // Outside a bend the nearest point is a corner too, but there the place still lies more across the line than along it.
        return nearest?.Locate(place).LandwardKm is { } across && Math.Abs(across) >= (0.8 * leastKm) - 10
            ? (Math.CopySign(leastKm, across), nearest)
            : null;
    }

    private static TrenchSegment[] SegmentsOf(IReadOnlyList<GeoPoint> line) =>
        [.. Shapes.Segments(line).Where(x => x.From != x.To).Select(x => new TrenchSegment(x.From, x.To))];

    private static int Vote(TrenchSegment[] line, Earthquake quake) =>
        Math.Sign(Nearest(line, quake.Epicentre, VotingReachKm)?.LandwardKm ?? 0) * (quake.DepthKm > DeepKm ? DeepVotes : 1);
}
