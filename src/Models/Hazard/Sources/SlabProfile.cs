namespace Aftershock.Models.Hazard;

/// <summary>
/// The depth of a subducting plate's top at a distance from its trench: a parabola, with the shape of Slab2 under Sumatra and Java.
/// </summary>
internal static class SlabProfile
{
    private const double TrenchKm = 8;
    private const double Slope = 0.03;
    private const double Bend = 8e-4;

    public static double DepthKm(double distanceKm) => TrenchKm + (Slope * distanceKm) + (Bend * distanceKm * distanceKm);

    public static double DistanceKm(double depthKm) =>
        (Math.Sqrt((Slope * Slope) + (4 * Bend * Math.Max(0, depthKm - TrenchKm))) - Slope) / (2 * Bend);

    /// <summary>The mean dip from 15 km above a depth to 15 km below it, since a large rupture spans about that much.</summary>
    public static double DipDegrees(double depthKm)
    {
        var top = Math.Max(TrenchKm, depthKm - 15);
        var bottom = depthKm + 15;
        return double.RadiansToDegrees(Math.Atan2(bottom - top, DistanceKm(bottom) - DistanceKm(top)));
    }
}
