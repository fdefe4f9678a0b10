namespace Aftershock.Models.Hazard;

/// <summary>The choices in a hazard calculation. The defaults have scatter, slab depth, rupture size and sources to 300 km.</summary>
public sealed record HazardMethod
{
    /// <summary>Triyoso et al. (2020), Geoscience Letters 7:2. They name ZMAP for declustering, whose own method is Reasenberg's.</summary>
    public static HazardMethod Paper { get; } = new()
    {
        Declustering = DeclusteringMethod.Reasenberg,
        Models = LogicTree.Paper,
        HasScatter = false,
        PointDepthKm = 3,
        RadiusKm = 100,
        MinMagnitude = 6,
        MagnitudeStep = 0.05,
    };

    public DeclusteringMethod Declustering { get; init; } = DeclusteringMethod.GardnerKnopoff;

    /// <summary>Null estimates it.</summary>
    public double? B { get; init; }

    /// <summary>For back-slip where a trench has no stations. This is the paper's rate for the Andaman and Nicobar Islands.</summary>
    public double ConvergenceMmPerYear { get; init; } = 14;

    public LogicTree Models { get; init; } = LogicTree.Default;

    /// <summary>In m/s. 800 is rock in all five models.</summary>
    public double Vs30 { get; init; } = 800;

    public bool HasScatter { get; init; } = true;

    /// <summary>When set, every source is a point on the interface at this depth, and reaches M9.</summary>
    public double? PointDepthKm { get; init; }

    /// <summary>From the site to a source cell's centre.</summary>
    public double RadiusKm { get; init; } = 300;

    /// <summary>The least that is taken to do damage.</summary>
    public double MinMagnitude { get; init; } = 5;

    internal double MagnitudeStep { get; init; } = 0.1;

    /// <summary>Scatter beside that of the ground motion, in ln PGA.</summary>
    internal double FurtherSigma { get; init; }
}

internal readonly record struct MagnitudeBin(double From, double To)
{
    public double Centre => (From + To) / 2;

    public static MagnitudeBin[] Between(double least, double most, double step) =>
    [
        .. Enumerable.Range(0, Math.Max(0, (int)Math.Ceiling(((most - least) / step) - 1e-6)))
            .Select(k => new MagnitudeBin(least + (k * step), Math.Min(most, least + ((k + 1) * step)))),
    ];

    public double Share(Func<double, double> shareAbove) => shareAbove(From) - shareAbove(To);
}
