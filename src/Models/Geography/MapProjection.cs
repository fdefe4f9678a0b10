namespace Aftershock.Models.Geography;

/// <summary>
/// The plane on which a region is fitted. The published fits use the flat (equirectangular) map about the region's centre, so that is kept
/// wherever it is nearly true. Elsewhere Lambert's azimuthal equal-area projection is used, if it is more accurate.
/// </summary>
internal sealed class MapProjection
{
    private const double TolerableFlatScaleError = 0.03;

    private readonly GeoPoint _centre;
    private readonly double _sinCentre;
    private readonly double _cosCentre;

    public MapProjection(GeoBox bounds)
    {
        _centre = bounds.Centre;
        (_sinCentre, _cosCentre) = Math.SinCos(double.DegreesToRadians(_centre.Latitude));

        double[] latitudes = [bounds.South, bounds.North, Math.Clamp(0, bounds.South, bounds.North)];
        var flatError = latitudes.Max(latitude => Math.Abs((GeoPoint.Cos(latitude) / _cosCentre) - 1));
        var farthestKm = latitudes.Max(latitude => _centre.DistanceKm(new GeoPoint(latitude, bounds.West)));
        var azimuthalError = (1 / Math.Cos(farthestKm / GeoPoint.EarthRadiusKm / 2)) - 1;

        IsFlat = flatError <= Math.Max(TolerableFlatScaleError, azimuthalError);
        ScaleError = IsFlat ? flatError : azimuthalError;
    }

    /// <summary>Whether lines that are straight in longitude and latitude stay straight.</summary>
    public bool IsFlat { get; }

    /// <summary>The largest relative error of a short distance within the bounds.</summary>
    public double ScaleError { get; }

    public PlanePoint Project(GeoPoint point)
    {
        var eastDegrees = Math.IEEERemainder(point.Longitude - _centre.Longitude, 360);
        if (IsFlat)
        {
            return new PlanePoint(
                eastDegrees * _cosCentre * GeoPoint.KmPerDegree, (point.Latitude - _centre.Latitude) * GeoPoint.KmPerDegree);
        }

        // Snyder (1987), Map Projections: A Working Manual, equations 22-4, 22-5 and 24-2.
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(point.Latitude));
        var (sinEast, cosEast) = Math.SinCos(double.DegreesToRadians(eastDegrees));
        var scale = GeoPoint.EarthRadiusKm * Math.Sqrt(2 / (1 + (_sinCentre * sinLatitude) + (_cosCentre * cosLatitude * cosEast)));
        return new PlanePoint(scale * cosLatitude * sinEast, scale * ((_cosCentre * sinLatitude) - (_sinCentre * cosLatitude * cosEast)));
    }

    /// <summary>The region's outline, with extra corners where the projection bends its edges.</summary>
    public PlanePolygon Project(Region region)
    {
        const double MaxBentEdgeDegrees = 0.5;
        var rings = new List<PlanePoint[]>();
        foreach (var ring in region.Rings)
        {
            var corners = new List<PlanePoint>();
            var from = ring[^1];
            foreach (var to in ring)
            {
                var north = to.Latitude - from.Latitude;
                var east = to.Longitude - from.Longitude;
                var pieces = IsFlat ? 1 : (int)Math.Ceiling(double.Hypot(north, east) / MaxBentEdgeDegrees);
                for (var k = 0; k < pieces; k++)
                {
                    corners.Add(Project(new GeoPoint(from.Latitude + (north * k / pieces), from.Longitude + (east * k / pieces))));
                }

                from = to;
            }

            rings.Add([.. corners]);
        }

        return new PlanePolygon([.. rings]);
    }
}
