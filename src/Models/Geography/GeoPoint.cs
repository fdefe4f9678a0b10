namespace Aftershock.Models.Geography;

/// <summary>A place on a spherical Earth, in degrees north and east.</summary>
public readonly record struct GeoPoint(double Latitude, double Longitude)
{
    internal const double EarthRadiusKm = 6371.0;
    internal const double KmPerDegree = EarthRadiusKm * Math.PI / 180;

    /// <summary>The same meridian, between -180 and 180.</summary>
    public static double WrapLongitude(double longitude) =>
        longitude is >= -180 and <= 180 ? longitude : Math.Round(Math.IEEERemainder(longitude, 360), 10);

    /// <summary>The great-circle distance, by the haversine formula.</summary>
    public double DistanceKm(GeoPoint other)
    {
        var north = Math.Sin(double.DegreesToRadians(other.Latitude - Latitude) / 2);
        var east = Math.Sin(double.DegreesToRadians(other.Longitude - Longitude) / 2);
        var haversine = (north * north) + (Cos(Latitude) * Cos(other.Latitude) * east * east);
        return 2 * EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));
    }

    /// <summary>Returns the distance to the nearest point of a line that is straight in longitude and latitude.</summary>
    internal double DistanceToSegmentKm(GeoPoint from, GeoPoint to)
    {
        // The nearest point is found on a flat map round this one. The distance is a minimum, so that approximation hardly affects it.
        var north = to.Latitude - from.Latitude;
        var east = to.Longitude - from.Longitude;
        var offsetEast = Math.IEEERemainder(Longitude - from.Longitude - (east / 2), 360) + (east / 2);
        var eastScaleSquared = Cos(Latitude) * Cos(Latitude);
        var lengthSquared = (north * north) + (east * east * eastScaleSquared);
        var along = (((Latitude - from.Latitude) * north) + (offsetEast * east * eastScaleSquared)) / lengthSquared;
        var share = along > 0 ? Math.Min(1, along) : 0;
        return DistanceKm(new GeoPoint(from.Latitude + (share * north), from.Longitude + (share * east)));
    }

    /// <summary>The place reached along a great circle that sets off at an azimuth, clockwise from north.</summary>
    internal GeoPoint Travel(double distanceKm, double azimuthRadians)
    {
        var (sinArc, cosArc) = Math.SinCos(distanceKm / EarthRadiusKm);
        var (sinStart, cosStart) = Math.SinCos(double.DegreesToRadians(Latitude));
        var sinEnd = Math.Clamp((sinStart * cosArc) + (cosStart * sinArc * Math.Cos(azimuthRadians)), -1, 1);
        var east = Math.Atan2(Math.Sin(azimuthRadians) * sinArc * cosStart, cosArc - (sinStart * sinEnd));
        return new GeoPoint(double.RadiansToDegrees(Math.Asin(sinEnd)), WrapLongitude(Longitude + double.RadiansToDegrees(east)));
    }

    /// <summary>Returns another place in km east and north of this one, on a sinusoidal map, which keeps areas true.</summary>
    internal PlanePoint OffsetOf(GeoPoint other) => new(
        Math.IEEERemainder(other.Longitude - Longitude, 360) * KmPerDegree * Cos(other.Latitude),
        (other.Latitude - Latitude) * KmPerDegree);

    /// <summary>The inverse of <see cref="OffsetOf"/>. An offset beyond a pole stops there.</summary>
    internal GeoPoint AtOffset(PlanePoint offsetKm)
    {
        var latitude = Math.Clamp(Latitude + (offsetKm.Y / KmPerDegree), -89.999, 89.999);
        return new GeoPoint(latitude, WrapLongitude(Longitude + (offsetKm.X / KmPerDegree / Cos(latitude))));
    }

    internal static double Cos(double degrees) => Math.Cos(double.DegreesToRadians(degrees));
}
