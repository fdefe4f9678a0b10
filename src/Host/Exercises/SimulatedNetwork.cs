using System.Buffers;
using System.Text.Json;
using Aftershock.Ingest.Sensors;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Exercises;

/// <summary>The demo's sensors, on and off the coast of West Sumatra. They detect for themselves, and send triggers.</summary>
internal sealed class SimulatedNetwork(SensorFeed feed)
{
    private const double MinGal = 2;
    private const double WaveKmPerSecond = 6.1;

    private readonly Random _random = new(1);

    public static IReadOnlyList<Station> Stations { get; } =
    [
        .. new (string Id, double Latitude, double Longitude)[]
        {
            ("siberut", -1.57, 99.18), ("sikabaluan", -1.12, 98.99), ("tuapejat", -2.03, 99.59), ("sikakap", -2.77, 100.21),
            ("tello", -0.06, 98.28), ("air-bangis", 0.21, 99.38), ("tiku", -0.4, 99.92), ("pariaman", -0.62, 100.12),
            ("padang", -0.95, 100.36), ("painan", -1.35, 100.58), ("tapan", -2.15, 101.08), ("mukomuko", -2.57, 101.11),
        }.Select(x => new Station(x.Id, new GeoPoint(x.Latitude, x.Longitude))),
    ];

    /// <summary>Each sensor's trigger for an earthquake, with when it is sent: once the strongest shaking has come.</summary>
    public IEnumerable<(DateTimeOffset Time, Action Send)> Triggers(Earthquake quake)
    {
        foreach (var station in Stations)
        {
            var depthKm = quake.DepthKm ?? 20;
            var distanceKm = double.Hypot(station.Place.DistanceKm(quake.Epicentre), depthKm);
            var scenario = new Scenario(SourceType.Interface, quake.Magnitude, distanceKm, depthKm, station.Vs30);
            var gal = Motion.GalPerG * feed.Options.GroundMotion.Predict(scenario).MedianG * Math.Exp(_random.NextDouble() - 0.5);
            var travel = TimeSpan.FromSeconds((distanceKm / WaveKmPerSecond) + (0.3 * _random.NextDouble()));
            if (gal >= MinGal)
            {
                yield return (quake.Time + (2 * travel), () => Send(station, new { time = quake.Time + travel, peakAcceleration = gal }));
            }
        }
    }

    public void SendHeartbeats()
    {
        foreach (var station in Stations)
        {
            Send(station, new { });
        }
    }

    private void Send(Station station, object message) => feed.Offer(
        $"aftershock/sensors/{station.Id}",
        new ReadOnlySequence<byte>(JsonSerializer.SerializeToUtf8Bytes(message, JsonConventions.Options)));
}
