using static System.FormattableString;

namespace Aftershock.Models.Geography;

public sealed record Town(string Name, GeoPoint Place, int Population);

/// <summary>Names places after the towns near them.</summary>
public sealed class Gazetteer(IEnumerable<Town> towns)
{
    private static readonly string[] Compass = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

    private readonly Town[] _towns = [.. towns.OrderByDescending(town => town.Population)];

    /// <summary>Largest first.</summary>
    public IEnumerable<Town> Within(GeoBox box) => Array.FindAll(_towns, town => box.Contains(town.Place));

    /// <summary>Such as "123 km SW of Bengkulu", or coordinates where no town is within 1,000 km.</summary>
    public string Describe(GeoPoint point)
    {
        // People know a city better than a slightly nearer village: ten times the population is worth 30 km.
        var around = new GeoBox(point.Longitude, point.Latitude, point.Longitude, point.Latitude).Expand(1000);
        var town = Within(around).MinBy(t => t.Place.DistanceKm(point) - (30 * Math.Log10(Math.Max(1000, t.Population))));
        if (town is null)
        {
            var (northSouth, eastWest) = (point.Latitude < 0 ? 'S' : 'N', point.Longitude < 0 ? 'W' : 'E');
            return Invariant($"{Math.Abs(point.Latitude):F1}°{northSouth} {Math.Abs(point.Longitude):F1}°{eastWest}");
        }

        var distanceKm = town.Place.DistanceKm(point);
        var east = Math.IEEERemainder(point.Longitude - town.Place.Longitude, 360) * GeoPoint.Cos(point.Latitude);
        var octant = (int)Math.Round(Math.Atan2(east, point.Latitude - town.Place.Latitude) / Math.Tau * 8);
        return distanceKm < 10 ? $"near {town.Name}" : Invariant($"{distanceKm:F0} km {Compass[(octant + 8) % 8]} of {town.Name}");
    }
}
