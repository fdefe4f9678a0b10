using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Support;

/// <summary>An invented fault that runs north through <see cref="Synthetic.Box"/>, and earthquakes scattered evenly along it.</summary>
public static class FaultZone
{
    public const double Longitude = 121;

    public const string GeoJson = """
        {"type":"FeatureCollection","features":[
        {"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[[121,-5],[121,3]]}}]}
        """;

    public static Shapes Fault { get; } = new([[new GeoPoint(-5, Longitude), new GeoPoint(3, Longitude)]]);

    /// <summary>The events are independent, within about 20 km of the fault, and oldest first.</summary>
    public static List<Earthquake> Catalog(int seed, TimeWindow period, int count)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(Draw).Order(Earthquake.ByTime)];

        Earthquake Draw(int number) => new(
            $"zone-{number}",
            period.From.AddDays(period.Days * random.NextDouble()),
            new GeoPoint(-4 + (6 * random.NextDouble()), Longitude + (0.2 * (random.NextDouble() - random.NextDouble()))),
            10,
            4.5 - Math.Log10(1 - (0.99 * random.NextDouble())));
    }
}
