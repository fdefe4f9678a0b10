using Aftershock.Models.Geography;

namespace Aftershock.Host.Api;

internal sealed record PointGeometry(string Type, double[] Coordinates)
{
    public static PointGeometry At(GeoPoint place) => new("Point", [place.Longitude, place.Latitude]);
}
