namespace Aftershock.Models.Geography;

/// <summary>An ellipse on the ground, as a centre and a covariance matrix in km². Its semi-axes are the standard deviations.</summary>
internal sealed record Ellipse(GeoPoint Centre, double EastKm2, double NorthKm2, double CrossKm2)
{
    internal double Determinant => (EastKm2 * NorthKm2) - (CrossKm2 * CrossKm2);

    internal double SemiMajorKm => Math.Sqrt(MeanKm2 + SpreadKm2);

    internal double SemiMinorKm => Math.Sqrt(Math.Max(0, MeanKm2 - SpreadKm2));

    /// <summary>The direction of the long axis, clockwise from north, from 0 up to 180.</summary>
    internal double StrikeDegrees => (double.RadiansToDegrees(Math.Atan2(2 * CrossKm2, NorthKm2 - EastKm2) / 2) + 180) % 180;

    private double MeanKm2 => (EastKm2 + NorthKm2) / 2;

    private double SpreadKm2 => double.Hypot((EastKm2 - NorthKm2) / 2, CrossKm2);

    public static Ellipse FromAxes(GeoPoint centre, double semiMajorKm, double semiMinorKm, double strikeDegrees)
    {
        var (east, north) = Math.SinCos(double.DegreesToRadians(strikeDegrees));
        var minor = semiMinorKm * semiMinorKm;
        var excess = (semiMajorKm * semiMajorKm) - minor;
        return new Ellipse(centre, minor + (excess * east * east), minor + (excess * north * north), excess * east * north);
    }

    /// <summary>Returns the mean and covariance of a point that is uniform over an area.</summary>
    public static Ellipse FromArea(Region area)
    {
        const int Steps = 100;
        var (west, south, east, north) = area.Bounds;
        var points = Enumerable.Range(0, Steps * Steps)
            .Select(i => new GeoPoint(
                double.Lerp(south, north, ((i / Steps) + 0.5) / Steps), double.Lerp(west, east, ((i % Steps) + 0.5) / Steps)))
            .Where(point => area.Contains(point with { Longitude = GeoPoint.WrapLongitude(point.Longitude) }))
            .ToList();
        if (points.Count < 3)
        {
            throw new InvalidInputException("the outline encloses no area");
        }

        var centre = new GeoPoint(points.Average(x => x.Latitude), GeoPoint.WrapLongitude(points.Average(x => x.Longitude)));
        var offsets = points.ConvertAll(centre.OffsetOf);
        return new Ellipse(centre, offsets.Average(x => x.X * x.X), offsets.Average(x => x.Y * x.Y), offsets.Average(x => x.X * x.Y));
    }

    /// <summary>Whether a rupture with this covariance could have begun at an epicentre.</summary>
    public bool IsNear(GeoPoint epicentre) => Centre.DistanceKm(epicentre) <= (3 * SemiMajorKm) + 150;

    /// <summary>Rejects a rupture that cannot be an earthquake's, as when latitude and longitude were swapped.</summary>
    public Ellipse EnsureNear(GeoPoint epicentre)
    {
        const double MaxSemiMajorKm = 700;
        if (!IsNear(epicentre))
        {
            throw new InvalidInputException(FormattableString.Invariant(
                $"the outline's centre is {Centre.DistanceKm(epicentre):F0} km from the epicentre; give longitude before latitude"));
        }

        return SemiMajorKm <= MaxSemiMajorKm ? this : throw new InvalidInputException("the outline is longer than any rupture can be");
    }

    /// <summary>Returns the squared Mahalanobis distance of an offset from the centre. It is 1 on the ellipse.</summary>
    public double SquaredDistance(PlanePoint offsetKm)
    {
        var (east, north) = offsetKm;
        return ((NorthKm2 * east * east) - (2 * CrossKm2 * east * north) + (EastKm2 * north * north)) / Determinant;
    }

    /// <summary>Multiplies the matrix by a factor, and then adds a variance in every direction.</summary>
    public Ellipse Widen(double factor, double addedKm2 = 0) =>
        new(Centre, (factor * EastKm2) + addedKm2, (factor * NorthKm2) + addedKm2, factor * CrossKm2);

    /// <summary>Returns points on the ellipse, anticlockwise.</summary>
    public GeoPoint[] Outline(int corners = 48)
    {
        var east = Math.Sqrt(EastKm2);
        var north = Math.Sqrt(Determinant / EastKm2);
        return
        [
            .. Enumerable.Range(0, corners)
                .Select(k => Math.SinCos(Math.Tau * k / corners))
                .Select(x => Centre.AtOffset(new PlanePoint(east * x.Cos, (CrossKm2 / east * x.Cos) + (north * x.Sin)))),
        ];
    }
}
