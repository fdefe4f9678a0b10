namespace Aftershock.Models.Geography;

/// <summary>
/// A box of meridians and parallels that includes its edge. East is never less than west:
/// a box across the antimeridian runs from, say, 170 to 190.
/// </summary>
public readonly record struct GeoBox(double West, double South, double East, double North)
{
    internal const double EdgeSlackDegrees = 1e-9;

    public GeoPoint Centre => new((South + North) / 2, (West + East) / 2);

    /// <summary>Returns the narrowest box round all of <paramref name="boxes"/>, across the antimeridian if that is narrower.</summary>
    public static GeoBox Around(IEnumerable<GeoBox> boxes)
    {
        var sorted = boxes.Select(box => box.WithWestInRange()).OrderBy(box => box.West).ToArray();

        // The answer leaves out the widest run of longitudes that no box touches.
        var reach = sorted.Max(box => box.East) - 360;
        var widestGap = 0.0;
        var west = -180.0;
        foreach (var box in sorted)
        {
            if (box.West - reach > widestGap)
            {
                widestGap = box.West - reach;
                west = box.West;
            }

            reach = Math.Max(reach, box.East);
        }

        var east = Math.Round(west + 360 - widestGap, 9);
        return new GeoBox(west, sorted.Min(box => box.South), east, sorted.Max(box => box.North));
    }

    public bool Contains(GeoPoint point) =>
        point.Latitude >= South && point.Latitude <= North && Unwrap(point.Longitude) <= East + EdgeSlackDegrees;

    /// <summary>Returns a box that holds everything within a distance of this one.</summary>
    public GeoBox Expand(double distanceKm)
    {
        var degrees = distanceKm / GeoPoint.KmPerDegree;
        var south = Math.Max(-90, South - degrees);
        var north = Math.Min(90, North + degrees);
        var sideways = degrees / Math.Max(1e-9, GeoPoint.Cos(Math.Max(-south, north)));
        sideways = Math.Min(sideways, (360 - (East - West)) / 2);
        return new GeoBox(West - sideways, south, East + sideways, north).WithWestInRange();
    }

    /// <summary>The share of <paramref name="other"/>, from 0 to 1 in square degrees, that lies inside this box.</summary>
    public double ShareOf(GeoBox other)
    {
        var start = Unwrap(other.West);
        var width = other.East - other.West;
        var across = Overlap(West, East, start, start + width) + Overlap(West, East, start - 360, start - 360 + width);
        return across / width * Overlap(South, North, other.South, other.North) / (other.North - other.South);
    }

    /// <summary>The same meridian, counted eastwards from this box's western edge.</summary>
    internal double Unwrap(double longitude) => longitude - (360 * Math.Floor((longitude - West + EdgeSlackDegrees) / 360));

    private static double Overlap(double low, double high, double otherLow, double otherHigh) =>
        Math.Max(0, Math.Min(high, otherHigh) - Math.Max(low, otherLow));

    private GeoBox WithWestInRange()
    {
        var shift = 360 * Math.Floor((West + 180) / 360);
        return this with { West = West - shift, East = East - shift };
    }
}
