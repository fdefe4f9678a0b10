using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>What is known of the subduction zones. The slab model counts where it has nodes, and the trenches elsewhere.</summary>
public sealed record Tectonics(SlabSurface? Slab, Trenches? Trenches)
{
    private static readonly double InterfaceReachKm = SlabProfile.DistanceKm(SourceClass.MaxInterfaceDepthKm);

    /// <summary>Returns the plate interface under a place, or null where shallow earthquakes are treated as crustal.</summary>
    internal (double DepthKm, double StrikeDegrees)? InterfaceAt(GeoPoint place)
    {
        if (Slab?.At(place) is { } top)
        {
            return top.DepthKm <= SourceClass.MaxInterfaceDepthKm ? top : null;
        }

        if (Trenches?.Nearest(place, InterfaceReachKm) is { LandwardKm: >= 0 } nearest)
        {
            var strikeDegrees = double.RadiansToDegrees(Math.Atan2(nearest.Segment.SinStrike, nearest.Segment.CosStrike));
            return (SlabProfile.DepthKm(nearest.LandwardKm), strikeDegrees);
        }

        return null;
    }
}
