namespace Aftershock.Models.Hazard;

/// <summary>An earthquake and a site.</summary>
/// <param name="Type">The tectonic type of the source.</param>
/// <param name="Magnitude">Moment magnitude.</param>
/// <param name="DistanceKm">
/// The distance to the nearest point of the rupture. Slab ruptures are points, so for them it is hypocentral too.
/// </param>
/// <param name="DepthKm">The depth of the hypocentre.</param>
/// <param name="Vs30">The shear-wave speed of the site's top 30 m, in m/s.</param>
public readonly record struct Scenario(SourceType Type, double Magnitude, double DistanceKm, double DepthKm, double Vs30)
{
    public bool IsReverse { get; init; }

    public bool IsBackarc { get; init; }
}
