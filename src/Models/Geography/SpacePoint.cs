namespace Aftershock.Models.Geography;

/// <summary>
/// Earth-centred Cartesian coordinates, in km. Chords between such points need no map, and are true to 0.1 percent up to 1,000 km.
/// </summary>
internal readonly record struct SpacePoint(double X, double Y, double Z)
{
    public static SpacePoint From(GeoPoint place)
    {
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(place.Latitude));
        var (sinLongitude, cosLongitude) = Math.SinCos(double.DegreesToRadians(place.Longitude));
        var fromAxisKm = GeoPoint.EarthRadiusKm * cosLatitude;
        return new SpacePoint(fromAxisKm * cosLongitude, fromAxisKm * sinLongitude, GeoPoint.EarthRadiusKm * sinLatitude);
    }

    public double SquaredDistanceKm2(SpacePoint other) =>
        ((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y)) + ((Z - other.Z) * (Z - other.Z));
}
