using System.Text.Json;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Support;

/// <summary>
/// Simulated accelerometers. The Earth here is not the detector's: waves run straight at 5.9 and 3.4 km/s, and peaks follow Fukushima
/// and Tanaka (1990), with scatter from station to station.
/// </summary>
public sealed class ShakenNetwork(int seed, int count, double widthKm)
{
    public const double Rate = 31.25;
    public const double PacketSeconds = 32 / Rate;

    private const double NoiseGal = 0.05;

    private readonly Random _random = new(seed);
    private readonly List<(int Station, double Start, double Gal, double DecaySeconds, bool IsVertical)> _bursts = [];

    public static GeoPoint Centre { get; } = new(-1, 121);

    /// <summary>One in each square of a grid, anywhere in it.</summary>
    public GeoPoint[] Places => field ??= [.. Enumerable.Range(0, count).Select(i =>
    {
        var side = (int)Math.Ceiling(Math.Sqrt(count));
        var east = (i % side) + _random.NextDouble();
        var north = (i / side) + _random.NextDouble();
        return At(widthKm * ((east / side) - 0.5), widthKm * ((north / side) - 0.5));
    })];

    public string StationsCsv =>
        "id,lat,lon\n" + string.Concat(Places.Select((x, i) => FormattableString.Invariant($"s{i},{x.Latitude:F4},{x.Longitude:F4}\n")));

    public static GeoPoint At(double eastKm, double northKm) =>
        new(Centre.Latitude + (northKm / 111.2), Centre.Longitude + (eastKm / 111.2));

    public static double Seconds(DateTimeOffset time) => time.ToUnixTimeMilliseconds() / 1000.0;

    public void Strike(Earthquake quake)
    {
        foreach (var (i, place) in Places.Index())
        {
            var km = double.Hypot(place.DistanceKm(quake.Epicentre), quake.DepthKm ?? 10);
            var m = quake.Magnitude;
            var gal = Math.Pow(10, (0.41 * m) - Math.Log10(km + (0.032 * Math.Pow(10, 0.41 * m))) - (0.0034 * km) + 1.3);
            gal *= Math.Pow(10, 0.2 * Normal());
            var decaySeconds = 1.5 + (0.02 * km) + Math.Pow(10, (0.5 * m) - 2.9);
            _bursts.Add((i, Seconds(quake.Time) + (km / 5.9), gal / 4, decaySeconds, true));
            _bursts.Add((i, Seconds(quake.Time) + (km / 3.4), gal, decaySeconds, false));
        }
    }

    public void Shake(int station, double start, double gal, double decaySeconds) =>
        _bursts.Add((station, start, gal, decaySeconds, false));

    /// <summary>Mostly doors and feet, and now and then a lorry that rumbles for some seconds.</summary>
    public void Knock(double from, double seconds, double perStationHour)
    {
        for (var n = (int)(count * perStationHour * seconds / 3600); n > 0; n--)
        {
            var decaySeconds = _random.NextDouble() < 0.2 ? 1 + (2 * _random.NextDouble()) : 0.05 + (0.4 * _random.NextDouble());
            Shake(_random.Next(count), from + (seconds * _random.NextDouble()), Math.Pow(10, 2 * _random.NextDouble()), decaySeconds);
        }
    }

    /// <summary>What sensors that detect for themselves would send: a P onset with the peak that follows, or any knock.</summary>
    public IEnumerable<(double Arrival, string Json)> Triggers() => _bursts.Index()
        .Where(x => x.Index == 0 || !_bursts[x.Index - 1].IsVertical)
        .Select(x => (x.Item.Station, x.Item.Start, Gal: x.Item.IsVertical ? 4 * x.Item.Gal : x.Item.Gal))
        .Where(x => x.Gal > 1)
        .OrderBy(x => x.Start)
        .Select(x => (x.Start + 5, JsonSerializer.Serialize(new { station = $"s{x.Station}", time = x.Start, peakAcceleration = x.Gal })));

    /// <summary>Every station's packets, in order. The vertical axis is z, and feels gravity.</summary>
    public IEnumerable<SamplePacket> Packets(double from, double seconds)
    {
        var byStation = _bursts.ToLookup(burst => burst.Station);
        for (var end = from + PacketSeconds; end < from + seconds; end += PacketSeconds)
        {
            for (var i = 0; i < count; i++)
            {
                var live = byStation[i].Where(x => x.Start <= end && end - x.Start < 2 + (12 * x.DecaySeconds)).ToArray();
                yield return new SamplePacket($"s{i}", end, Samples(false), Samples(false), Samples(true));

                float[] Samples(bool isVertical)
                {
                    var samples = new float[32];
                    for (var k = 0; k < samples.Length; k++)
                    {
                        var time = end - ((31 - k) / Rate);
                        var variance = NoiseGal * NoiseGal;
                        foreach (var x in live)
                        {
                            // The largest of a burst's samples is about twice its first standard deviation.
                            var size = x.Gal / 2 * Math.Exp((x.Start - time) / x.DecaySeconds) * (x.IsVertical == isVertical ? 1 : 0.5);
                            variance += time >= x.Start ? size * size : 0;
                        }

                        samples[k] = (float)Math.Round((isVertical ? 980.7 : 0) + (Math.Sqrt(variance) * Normal()), 2);
                    }

                    return samples;
                }
            }
        }
    }

    // Near enough, and quick.
    private double Normal() => 2 * (_random.NextDouble() + _random.NextDouble() + _random.NextDouble() - 1.5);
}

public sealed record SamplePacket(string Station, double End, float[] X, float[] Y, float[] Z)
{
    /// <summary>As in OpenEEW's archive.</summary>
    public string ToJson() => JsonSerializer.Serialize(
        new { device_id = Station, x = X, y = Y, z = Z, device_t = End, cloud_t = End + 0.3, sr = ShakenNetwork.Rate });
}
