namespace Aftershock.Models.Hazard;

/// <summary>A kind of rupture: where it lies and how large it can be. Without a range of depths it is a point.</summary>
internal sealed record SourceClass(SourceType Type, double DepthKm, double MaxMagnitude)
{
    public const double DeepestInterfaceKm = 60;

    // A vertical fault of unknown strike is tried at these angles; the other three quadrants mirror them.
    private static readonly (double Sin, double Cos)[] UnknownStrikes =
        [.. Enumerable.Range(0, 4).Select(k => Math.SinCos((k + 0.5) * Math.PI / 8))];

    /// <summary>The crust first, then the interface at every 10 km of depth.</summary>
    public static IReadOnlyList<SourceClass> Shallow { get; } =
    [
        new(SourceType.Crustal, 10, 7.8) { Span = (2, 20), DipDegrees = 90 },
        .. Enumerable.Range(1, 6).Select(k => new SourceClass(SourceType.Interface, 10 * k, 9.2)
        {
            Span = (5, DeepestInterfaceKm + 5),
            DipDegrees = SlabProfile.DipDegrees(10 * k),
        }),
    ];

    /// <summary>The depths that a rupture stays between.</summary>
    public (double TopKm, double BottomKm)? Span { get; init; }

    public double DipDegrees { get; init; }

    /// <summary>A rupture of this size centred on the source, moved up or down its dip as far as it must to fit.</summary>
    public Rupture RuptureOf(double magnitude)
    {
        if (Span is not var (topKm, bottomKm))
        {
            return new Rupture(0, 0, 0, DepthKm, 1, 0);
        }

        // Strasser, Arango and Bommer (2010) for the interface; Wells and Coppersmith (1994), all types, below the surface, for the crust.
        var (logLength, logWidth) = Type == SourceType.Interface
            ? (-2.477 + (0.585 * magnitude), -0.882 + (0.351 * magnitude))
            : (-2.44 + (0.59 * magnitude), -1.01 + (0.32 * magnitude));
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(DipDegrees));
        var highest = (topKm - DepthKm) / sin;
        var lowest = (bottomKm - DepthKm) / sin;
        var widthKm = Math.Min(Math.Pow(10, logWidth), lowest - highest);
        var upper = Math.Max(highest, Math.Min(-widthKm / 2, lowest - widthKm));
        return new Rupture(Math.Pow(10, logLength) / 2, upper, upper + widthKm, DepthKm, sin, cos);
    }

    /// <summary>Equally likely places of a site, as seen from the source: along its strike, and across it towards its dip.</summary>
    public (double AlongKm, double AcrossKm)[] Views(double alongKm, double acrossKm, double cellKm)
    {
        // Close by, it matters where in its cell the earthquake is.
        var steps = double.Hypot(alongKm, acrossKm) < 3 * cellKm ? new[] { -cellKm / 3, 0, cellKm / 3 } : [0];
        var views = steps.SelectMany(along => steps.Select(across => (alongKm + along, acrossKm + across)));
        return Type != SourceType.Crustal || Span is null
            ? [.. views]
            : [.. views.Select(x => double.Hypot(x.Item1, x.Item2)).SelectMany(km => UnknownStrikes.Select(x => (km * x.Cos, km * x.Sin)))];
    }
}

/// <summary>A rectangle, from <c>UpperKm</c> to <c>LowerKm</c> down the dip from a point at <c>DepthKm</c>.</summary>
internal readonly record struct Rupture(double HalfLengthKm, double UpperKm, double LowerKm, double DepthKm, double SinDip, double CosDip)
{
    public double DistanceKm(double alongKm, double acrossKm)
    {
        var down = (acrossKm * CosDip) - (DepthKm * SinDip);
        var normal = (acrossKm * SinDip) + (DepthKm * CosDip);
        var pastEnd = Math.Max(0, Math.Abs(alongKm) - HalfLengthKm);
        var pastEdge = down - Math.Clamp(down, UpperKm, LowerKm);
        return Math.Sqrt((pastEnd * pastEnd) + (pastEdge * pastEdge) + (normal * normal));
    }
}
