namespace Aftershock.Models.Hazard;

/// <summary>The choices in a hazard calculation. The defaults have scatter, slab depth, rupture size and sources to 300 km.</summary>
public sealed record HazardMethod
{
    /// <summary>
    /// The method of Triyoso et al. (2020), doi:10.1186/s40562-020-00151-x. They name ZMAP for declustering, whose own method is
    /// Reasenberg's.
    /// </summary>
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

    /// <summary>The b-value. When null, it is estimated from the catalogue.</summary>
    public double? B { get; init; }

    /// <summary>
    /// The rate of back-slip where a trench has no stations. The default is the paper's for the Andaman and Nicobar Islands.
    /// </summary>
    public double ConvergenceMmPerYear { get; init; } = 14;

    public LogicTree Models { get; init; } = LogicTree.Default;

    /// <summary>The site's shear-wave speed, in m/s. 800 is rock in all five models.</summary>
    public double Vs30 { get; init; } = 800;

    public bool HasScatter { get; init; } = true;

    /// <summary>When set, every source is a point on the interface at this depth, and reaches M9.</summary>
    public double? PointDepthKm { get; init; }

    /// <summary>The greatest distance from the site to a source cell's centre.</summary>
    public double RadiusKm { get; init; } = 300;

    /// <summary>The lowest magnitude that is taken to do damage.</summary>
    public double MinMagnitude { get; init; } = 5;

    internal double MagnitudeStep { get; init; } = 0.1;

    /// <summary>A scatter in ln PGA that is added to that of the ground motion.</summary>
    internal double ExtraSigma { get; init; }
}
