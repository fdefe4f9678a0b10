namespace Aftershock.Models.Hazard;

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
