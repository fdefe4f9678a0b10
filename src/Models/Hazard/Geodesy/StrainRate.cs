using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>A horizontal strain rate, per year. Extension is positive.</summary>
public readonly record struct StrainRate(double EastEast, double NorthNorth, double EastNorth)
{
    private const double StrainPerMmPerKm = 1e-6;

    /// <summary>max(|e₁|, |e₂|) of the principal rates.</summary>
    public double Largest => Math.Abs((EastEast + NorthNorth) / 2) + double.Hypot((EastEast - NorthNorth) / 2, EastNorth);

    /// <summary>
    /// Differentiates a velocity field by central differences. Without the terms for the sphere, a rigid rotation would seem to strain.
    /// </summary>
    internal static StrainRate FromVelocities(Func<GeoPoint, Velocity> field, GeoPoint place, double stepKm)
    {
        var north = stepKm / GeoPoint.KmPerDegree;
        var east = stepKm / GeoPoint.KmPerDegree / GeoPoint.Cos(place.Latitude);
        var right = field(place with { Longitude = place.Longitude + east });
        var left = field(place with { Longitude = place.Longitude - east });
        var alongEast = right - left;
        var here = right + left;
        var alongNorth = field(place with { Latitude = place.Latitude + north }) - field(place with { Latitude = place.Latitude - north });
        var scale = StrainPerMmPerKm / (2 * stepKm);
        var curving = stepKm * Math.Tan(double.DegreesToRadians(place.Latitude)) / GeoPoint.EarthRadiusKm;
        return new StrainRate(
            scale * (alongEast.East - (curving * here.North)),
            scale * alongNorth.North,
            scale * (alongNorth.East + alongEast.North + (curving * here.East)) / 2);
    }
}
