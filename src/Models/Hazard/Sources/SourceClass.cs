namespace Aftershock.Models.Hazard;

/// <summary>A class of source: where its ruptures lie and how large they can be. Without a range of depths they are points.</summary>
internal sealed record SourceClass(SourceType Type, double DepthKm, double MaxMagnitude)
{
    public const double MaxInterfaceDepthKm = 60;

    // A vertical fault of unknown strike is tried at these angles; the other three quadrants mirror them.
    private static readonly (double Sin, double Cos)[] UnknownStrikes =
        [.. Enumerable.Range(0, 4).Select(k => Math.SinCos((k + 0.5) * Math.PI / 8))];

    /// <summary>The crust first, then the interface at every 10 km of depth.</summary>
    public static IReadOnlyList<SourceClass> Shallow { get; } =
    [
        new(SourceType.Crustal, 10, 7.8) { Span = (2, 20), DipDegrees = 90 },
        .. Enumerable.Range(1, 6).Select(k => new SourceClass(SourceType.Interface, 10 * k, 9.2)
        {
            Span = (5, MaxInterfaceDepthKm + 5),
            DipDegrees = SlabProfile.DipDegrees(10 * k),
        }),
    ];

    /// <summary>The depths that a rupture stays between.</summary>
    public (double TopKm, double BottomKm)? Span { get; init; }

    public double DipDegrees { get; init; }

    /// <summary>Returns a rupture of this magnitude centred on the source, moved up or down its dip as far as it must to fit.</summary>
    public Rupture CreateRupture(double magnitude)
    {
        if (Span is not var (topKm, bottomKm))
        {
            return new Rupture(0, 0, 0, DepthKm, 1, 0);
        }

        // The interface follows Strasser, Arango and Bommer (2010), doi:10.1785/gssrl.81.6.941. The crust follows Wells and Coppersmith
        // (1994), doi:10.1785/BSSA0840040974, for all types of fault and the length below the surface.
        var isInterface = Type == SourceType.Interface;
        var logLength = isInterface ? -2.477 + (0.585 * magnitude) : -2.44 + (0.59 * magnitude);
        var logWidth = isInterface ? -0.882 + (0.351 * magnitude) : -1.01 + (0.32 * magnitude);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(DipDegrees));
        var highest = (topKm - DepthKm) / sin;
        var lowest = (bottomKm - DepthKm) / sin;
        var widthKm = Math.Min(Math.Pow(10, logWidth), lowest - highest);
        var upper = Math.Max(highest, Math.Min(-widthKm / 2, lowest - widthKm));
        return new Rupture(Math.Pow(10, logLength) / 2, upper, upper + widthKm, DepthKm, sin, cos);
    }

    /// <summary>
    /// Returns the equally likely positions of a site relative to the source: along its strike, and across it towards its dip.
    /// </summary>
    public (double AlongKm, double AcrossKm)[] SitePositions(double alongKm, double acrossKm, double cellKm)
    {
        // Close by, it matters where in its cell the earthquake is.
        var steps = double.Hypot(alongKm, acrossKm) < 3 * cellKm ? new[] { -cellKm / 3, 0, cellKm / 3 } : [0];
        var positions = steps.SelectMany(along => steps.Select(across => (Along: alongKm + along, Across: acrossKm + across)));
        if (Type != SourceType.Crustal || Span is null)
        {
            return [.. positions];
        }

        var distancesKm = positions.Select(position => double.Hypot(position.Along, position.Across));
        return [.. distancesKm.SelectMany(km => UnknownStrikes.Select(strike => (km * strike.Cos, km * strike.Sin)))];
    }
}
