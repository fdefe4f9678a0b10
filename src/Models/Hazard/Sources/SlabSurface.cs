using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>A slab model such as Slab2, on a grid of up to a quarter of a degree. Where slabs overlap, the upper one counts.</summary>
public sealed class SlabSurface(IEnumerable<SlabNode> nodes)
{
    private const double SquaresPerDegree = 4;
    private const double ReachKm = 20;

    private readonly ILookup<(int, int), SlabNode> _nodes = nodes
        .GroupBy(node => (Math.Round(node.Place.Latitude, 4), Math.Round(GeoPoint.WrapLongitude(node.Place.Longitude), 4)))
        .Select(stack => stack.MinBy(node => node.DepthKm)!)
        .ToLookup(node => Square(node.Place, 0, 0));

    /// <summary>Returns the nearest node's values, or null off the slab. A strike that is not given follows from the slope.</summary>
    internal (double DepthKm, double StrikeDegrees)? At(GeoPoint place)
    {
        var around = Enumerable.Range(0, 9).SelectMany(i => _nodes[Square(place, (i / 3) - 1, (i % 3) - 1)]).ToList();
        if (around.MinBy(node => node.Place.DistanceKm(place)) is not { } nearest || nearest.Place.DistanceKm(place) > ReachKm)
        {
            return null;
        }

        return (nearest.DepthKm, nearest.StrikeDegrees ?? DipDirection(around, nearest) - 90);
    }

    private static double DipDirection(List<SlabNode> around, SlabNode centre)
    {
        // These sums are the normal equations of a plane through the centre.
        var xx = 1e-9;
        var xy = 0.0;
        var yy = 1e-9;
        var xz = 0.0;
        var yz = 0.0;
        foreach (var node in around)
        {
            var x = Math.IEEERemainder(node.Place.Longitude - centre.Place.Longitude, 360) * GeoPoint.Cos(centre.Place.Latitude);
            var y = node.Place.Latitude - centre.Place.Latitude;
            var z = node.DepthKm - centre.DepthKm;
            xx += x * x;
            xy += x * y;
            yy += y * y;
            xz += x * z;
            yz += y * z;
        }

        return double.RadiansToDegrees(Math.Atan2((xz * yy) - (yz * xy), (yz * xx) - (xz * xy)));
    }

    private static (int, int) Square(GeoPoint place, int north, int east) => (
        (int)Math.Floor(place.Latitude * SquaresPerDegree) + north,
        ((int)Math.Floor((place.Longitude + 720) * SquaresPerDegree) + east) % (int)(360 * SquaresPerDegree));
}
