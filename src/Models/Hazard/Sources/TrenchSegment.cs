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
