using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests.BadDays;

internal static class RandomExtensions
{
    private const double KmPerDegree = 111.2;

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double Between(this Random random, double min, double max) => min + (random.NextDouble() * (max - min));

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>Whole seconds, spread evenly on a logarithmic scale.</summary>
    public static TimeSpan Duration(this Random random, double minMinutes, double maxMinutes) =>
        TimeSpan.FromSeconds(Math.Round(60 * Math.Exp(random.Between(Math.Log(minMinutes), Math.Log(maxMinutes)))));

    /// <summary>A point at this distance from one near the equator, in any direction.</summary>
    public static GeoPoint Move(this Random random, GeoPoint from, double distanceKm)
    {
        var (north, east) = Math.SinCos(random.Between(0, Math.Tau));
        var degrees = distanceKm / KmPerDegree;
        return new GeoPoint(Math.Round(from.Latitude + (north * degrees), 2), Math.Round(from.Longitude + (east * degrees), 2));
    }
}
