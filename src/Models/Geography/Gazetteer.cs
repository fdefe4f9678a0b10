using static System.FormattableString;

namespace Aftershock.Models.Geography;

/// <summary>Names places after the towns near them.</summary>
public sealed class Gazetteer(IEnumerable<Town> towns)
{
    private static readonly string[] Compass = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

    private readonly Town[] _towns = [.. towns.OrderByDescending(town => town.Population)];

    // The positions are kept side by side, since naming a place for an alert scans them all.
    private GeoPoint[] Places => field ??= Array.ConvertAll(_towns, town => town.Place);

    /// <summary>Returns the towns in a box, largest first.</summary>
    public IEnumerable<Town> Within(GeoBox box)
    {
        var places = Places;
        var found = new List<Town>();
        for (var i = 0; i < places.Length; i++)
        {
            if (places[i].Latitude >= box.South - 1 && places[i].Latitude <= box.North + 1 && box.Contains(places[i]))
            {
                found.Add(_towns[i]);
            }
        }

        return found;
    }

    /// <summary>Returns a text such as "123 km SW of Bengkulu", or coordinates where no town is within 1,000 km.</summary>
    public string Describe(GeoPoint point) => Describe(point, Near(point, 1));

    public static string Describe(GeoPoint point, IReadOnlyList<NearbyTown> near)
    {
        var northSouth = point.Latitude < 0 ? 'S' : 'N';
        var eastWest = point.Longitude < 0 ? 'W' : 'E';
        return near is [var town, ..]
            ? town.ToString()
            : Invariant($"{Math.Abs(point.Latitude):F1}°{northSouth} {Math.Abs(point.Longitude):F1}°{eastWest}");
    }

    /// <summary>Returns the best-known towns within 1,000 km, the best first, and none a suburb of another.</summary>
    public IReadOnlyList<NearbyTown> Near(GeoPoint point, int most)
    {
        // People know a city better than a slightly nearer village: ten times the population is worth 30 km.
        var around = new GeoBox(point.Longitude, point.Latitude, point.Longitude, point.Latitude).Expand(1000);
        var ranked = Within(around).OrderBy(t => t.Place.DistanceKm(point) - (30 * Math.Log10(Math.Max(1000, t.Population))));
        var chosen = new List<Town>();
        foreach (var town in ranked.TakeWhile(_ => chosen.Count < most))
        {
            if (chosen.TrueForAll(other => other.Place.DistanceKm(town.Place) > 15))
            {
                chosen.Add(town);
            }
        }

        return chosen.ConvertAll(town =>
        {
            var east = Math.IEEERemainder(point.Longitude - town.Place.Longitude, 360) * GeoPoint.Cos(point.Latitude);
            var octant = (int)Math.Round(Math.Atan2(east, point.Latitude - town.Place.Latitude) / Math.Tau * 8);
            return new NearbyTown(town.Name, Math.Round(town.Place.DistanceKm(point)), Compass[(octant + 8) % 8]) { Place = town.Place };
        });
    }
}
