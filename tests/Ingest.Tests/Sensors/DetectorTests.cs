using Aftershock.Ingest.Sensors;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Tests;

public sealed class DetectorTests
{
    private const string Oaxaca = "data/samples/openeew/2020-06-23_M7.4";

    [Fact]
    public void The_oaxaca_records_give_one_event_in_time_and_their_quiet_minute_and_one_station_give_none()
    {
        using var folder = new TempFolder();
        var files = Directory.GetFiles(Needs.Shared(Oaxaca));
        var options = new SensorOptions { Stations = StationFile.Read(Needs.Shared("data/samples/openeew/device_locations.json")) };
        var origin = DateTimeOffset.FromUnixTimeSeconds(1592926143);

        var found = Assert.Single(Recording.Play(files, options, default).Events).Last;
        Assert.InRange((found.Report.Origin.Time - origin).TotalSeconds, -10, 10);
        Assert.InRange(found.Report.Origin.Epicentre.DistanceKm(new GeoPoint(15.784, -96.12)), 0, Math.Min(60, found.UncertaintyKm));
        Assert.InRange(found.Report.Origin.Magnitude.Value, 6.7, 8.1);
        Assert.InRange((found.DetectedAt - origin).TotalSeconds, 0, 60);

        var quiet = files.SelectMany(File.ReadLines).Where(line => SensorMessage.Parse(line).Time < origin.ToUnixTimeSeconds());
        var before = Recording.Play([folder.Write("quiet", string.Join('\n', quiet))], options, default);
        Assert.Equal((0, 0), (before.Events.Count, before.Stations.Sum(x => x.Picks)));
        Assert.Empty(Recording.Play([files.Min()], options, default).Events);
    }

    [Theory]
    [InlineData(1, 16, 150, 20, -10, 4.5)]
    [InlineData(2, 25, 400, -60, 30, 6)]
    [InlineData(3, 36, 900, 50, 50, 8)]
    [InlineData(4, 16, 150, 130, 0, 7)]
    [InlineData(5, 100, 60, 5, 5, 5.5)]
    public void An_earthquake_is_one_event_with_its_s_waves_and_far_arrivals(
        int seed, int stations, double widthKm, double eastKm, double northKm, double magnitude)
    {
        var network = new ShakenNetwork(seed, stations, widthKm);
        var quake = DetectorHarness.Quake(30, eastKm, northKm, magnitude);
        network.Strike(quake);
        network.Knock(DetectorHarness.Start, 260, perStationHour: 6);

        DetectorHarness.AssertFound(quake, Assert.Single(new DetectorHarness(network).Listen(260).Events), withinKm: 30);
    }

    [Theory]
    [InlineData(1, 6, 6, 0)]
    [InlineData(2, 6.5, 5.5, 20)]
    [InlineData(3, 5, 7, 10)]
    [InlineData(4, 6, 6, 150)]
    public void Two_earthquakes_a_minute_apart_are_two(int seed, double firstSize, double secondSize, double apartKm)
    {
        var network = new ShakenNetwork(seed, 25, 250);
        var first = DetectorHarness.Quake(30, -60, 0, firstSize);
        var second = DetectorHarness.Quake(90, apartKm - 60, 0, secondSize);
        network.Strike(first);
        network.Strike(second);

        var events = new DetectorHarness(network).Listen(240).Events;
        Assert.Collection(events, x => DetectorHarness.AssertFound(first, x), x => DetectorHarness.AssertFound(second, x));
    }

    [Fact]
    public void A_day_of_noise_and_knocks_with_one_station_shaken_hard_gives_no_event()
    {
        var network = new ShakenNetwork(6, 9, 100);
        network.Knock(DetectorHarness.Start, 86_400, perStationHour: 10);
        network.Shake(4, DetectorHarness.Start + 600, 500, 20);
        var bench = new DetectorHarness(network).Listen(86_400);

        Assert.Empty(bench.Events);
        Assert.InRange(bench.Detector.Health(0).Sum(x => x.Picks), 100, 600);
    }

    [Fact]
    public void Triggers_alone_find_an_earthquake_and_a_day_of_false_ones_finds_nothing()
    {
        var network = new ShakenNetwork(7, 16, 200);
        var quake = DetectorHarness.Quake(40_000, 10, 30, 6);
        network.Knock(DetectorHarness.Start, 86_400, perStationHour: 1);
        network.Strike(quake);
        var messages = network.Triggers().SelectMany(x => new[] { x, x }).Select(x => (x.Arrival, SensorMessage.Parse(x.Json)));

        DetectorHarness.AssertFound(quake, Assert.Single(new DetectorHarness(network).Play(messages).Events));
    }

    [Fact]
    public void Repeats_disorder_losses_and_wrong_clocks_do_not_move_the_event_and_show_in_the_health()
    {
        var network = new ShakenNetwork(8, 9, 120);
        var quake = DetectorHarness.Quake(100, 0, 10, 6);
        var random = new Random(8);
        network.Strike(quake);
        var messages = network.Packets(DetectorHarness.Start, 180).SelectMany(x =>
        {
            var arrival = x.End + 0.3;
            var message = DetectorHarness.Message(x);
            return x.Station switch
            {
                "s0" => [(arrival, message), (arrival + 1.5, message)],
                "s1" => [(arrival + (2 * random.NextDouble()), message)],
                "s2" => random.Next(20) == 0 ? [] : [(arrival, message)],
                "s3" => [(arrival, message with { Time = x.End + 3600 })],
                "s4" => [(arrival, message with { Time = x.End - (x.End > DetectorHarness.Start + 10 ? 500 : 0) })],
                "s5" => [(arrival + (0.2 * random.NextDouble()), message with { Time = null })],
                "s6" => [(arrival, message with { Time = Math.Floor(x.End), IsTimeCoarse = true })],
                "s7" => [(arrival, message with { Trace = new Trace(new float[32], new float[32], new float[32]) })],
                _ => new[] { (arrival, message) },
            };
        });
        var bench = new DetectorHarness(network).Play(messages.OrderBy(x => x.Item1));
        var health = bench.Detector.Health(DetectorHarness.Start + 180);

        DetectorHarness.AssertFound(quake, Assert.Single(bench.Events), withinKm: 10);
        Assert.Equal(8, bench.Events[0].Stations);
        Assert.Equal((175, 0, 0), (health[0].Repeats, health[1].Repeats, health[1].Gaps));
        Assert.InRange(health[2].Gaps, 3, 20);
        Assert.Equal([3600, -500], health[3..5].Select(x => Math.Round(x.ClockErrorSeconds)));
        Assert.Equal((StationState.WrongClock, StationState.Stuck), (health[3].State, health[7].State));
        Assert.Equal(StationState.Working, health[8].State);
        Assert.Equal(StationState.Silent, bench.Detector.Health(DetectorHarness.Start + 600)[8].State);
    }

    [Fact]
    public void A_packet_from_the_future_does_not_block_a_station_whose_clock_is_trusted()
    {
        var network = new ShakenNetwork(1, 1, 10);
        var detector = new Detector(new SensorOptions { Stations = [new Station("s0", network.Places[0]) { TrustClock = true }] });
        var packets = network.Packets(DetectorHarness.Start, 20).ToList();

        var early = DetectorHarness.Message(packets[0]) with { Time = DetectorHarness.Start + 86400 };
        Assert.Contains("ahead", Assert.Throws<InvalidInputException>(() => detector.Receive(early, DetectorHarness.Start)).Message);
        packets.ForEach(x => detector.Receive(DetectorHarness.Message(x), x.End + 5));
        Assert.Equal(0, detector.Health(DetectorHarness.Start + 25)[0].Repeats);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(86400, 0)]
    public void Triggers_from_long_ago_give_no_event(double lateSeconds, int events)
    {
        var network = new ShakenNetwork(8, 9, 120);
        var triggers = network.Places.Select((place, i) => (Seconds: double.Hypot(place.DistanceKm(ShakenNetwork.At(0, 0)), 15) / 6, i))
            .OrderBy(x => x.Seconds)
            .Select(x => (DetectorHarness.Start + x.Seconds, new SensorMessage($"s{x.i}")
            {
                Time = DetectorHarness.Start + x.Seconds - lateSeconds,
                Peak = 200 / x.Seconds,
            }));

        Assert.Equal(events, new DetectorHarness(network).Play(triggers).Events.Count);
    }

    [Theory]
    [InlineData(0.03, 0.01)]
    [InlineData(0.3, 0.7071)]
    [InlineData(5, 1)]
    public void The_filter_has_butterworths_gain(double hertz, double gain)
    {
        var filter = new ButterworthHighPassFilter(100, new System.Numerics.Vector3(981));
        var output = Enumerable.Range(0, 20_000).Select(i => filter.Next(new(981 + (float)(10 * Math.Sin(Math.Tau * hertz * i / 100)))).X);

        Expect.Close(10 * gain, output.ToList().Skip(10_000).Max(), 0.02);
    }
}
