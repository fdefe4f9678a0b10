using Aftershock.Ingest.Sensors;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Tests;

/// <summary>A detector on a simulated network, evaluated each second as the monitor does.</summary>
internal sealed class DetectorHarness(ShakenNetwork network)
{
    public static readonly double Start = ShakenNetwork.Seconds(Synthetic.Start);

    private readonly Dictionary<string, Detection> _events = [];
    private double _next = Start;

    public Detector Detector { get; } = new(new SensorOptions { Stations = [.. network.Places.Select((x, i) => new Station($"s{i}", x))] });

    public List<Detection> Events => [.. _events.Values.OrderBy(x => x.Report.Origin.Time)];

    public static Earthquake Quake(double seconds, double eastKm, double northKm, double magnitude) =>
        new("", Synthetic.Start.AddSeconds(seconds), ShakenNetwork.At(eastKm, northKm), 15, magnitude);

    public static SensorMessage Message(SamplePacket x) =>
        new(x.Station) { Time = x.End, SamplesPerSecond = ShakenNetwork.Rate, Trace = new Trace(x.X, x.Y, x.Z) };

    public static void AssertFound(Earthquake quake, Detection found, double withinKm = 25)
    {
        var origin = found.Report.Origin;
        Assert.InRange((origin.Time - quake.Time).TotalSeconds, -4, 4);
        Assert.InRange(origin.Epicentre.DistanceKm(quake.Epicentre), 0, withinKm);
        Assert.InRange(Math.Round(origin.Magnitude.Value - quake.Magnitude, 1), -0.7, 0.7);
    }

    public DetectorHarness Listen(double seconds) => Play(network.Packets(Start, seconds).Select(x => (x.End + 0.3, Message(x))));

    public DetectorHarness Play(IEnumerable<(double Arrival, SensorMessage Message)> messages)
    {
        foreach (var (arrival, message) in messages)
        {
            if (arrival >= _next)
            {
                Evaluate();
                _next = Math.Floor(arrival) + 1;
            }

            Detector.Receive(message, arrival);
        }

        Evaluate();
        return this;
    }

    private void Evaluate() => Detector.Evaluate(_next).ForEach(x => _events[x.Report.Id] = x);
}
