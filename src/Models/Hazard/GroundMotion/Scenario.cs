namespace Aftershock.Models.Hazard;

public enum SourceType
{
    Crustal,

    /// <summary>On the contact between a subducting plate and the one above it.</summary>
    Interface,

    /// <summary>Inside the subducting plate.</summary>
    Slab,
}

/// <summary>An earthquake and a site.</summary>
/// <param name="Type">Of the source.</param>
/// <param name="Magnitude">Moment magnitude.</param>
/// <param name="DistanceKm">To the nearest point of the rupture. Slab ruptures are points, so for them it is hypocentral too.</param>
/// <param name="DepthKm">Of the hypocentre.</param>
/// <param name="Vs30">The shear-wave speed of the site's top 30 m, in m/s.</param>
public readonly record struct Scenario(SourceType Type, double Magnitude, double DistanceKm, double DepthKm, double Vs30)
{
    public bool IsReverse { get; init; }

    public bool IsBackarc { get; init; }
}

/// <summary>A lognormal peak ground acceleration: the natural logarithm of its median in g, and the standard deviation of that.</summary>
public readonly record struct Motion(double LnMedianG, double Sigma)
{
    public const double GalPerG = 980.665;

    public double MedianG => Math.Exp(LnMedianG);

    internal static Motion FromLog10Gal(double log10Gal, double sigmaLog10) =>
        new((log10Gal * Math.Log(10)) - Math.Log(GalPerG), sigmaLog10 * Math.Log(10));
}

/// <summary>A published equation for horizontal peak ground acceleration.</summary>
public interface IGroundMotionModel
{
    string Name { get; }

    string Citation { get; }

    /// <summary>What it is meant for. Outside that it is extrapolated.</summary>
    string Range { get; }

    Motion Predict(Scenario scenario);
}
