using System.Text.Json;
using Aftershock.Ingest.Sensors;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Tests;

public sealed class SensorInputTests : IDisposable
{
    private const string Axes = """ "x":[1,2],"y":[3,4],"z":[5,6.5] """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("""{"d":{"device_id":"007","traces":[{AXES}]}}""", null, null)]
    [InlineData("""{"device_id":"007","device_t":1592926083,"traces":[{AXES}]}""", 1592926083.0, null)]
    [InlineData("""{"traces":{AXES},"device_id":"007","sr":31.3,"station":"other","device_t":1592926083.5}""", 1592926083.5, 31.3)]
    [InlineData("""{"country_code":"mx","device_id":"007",AXES,"device_t":1592926083500,"sr":125}""", 1592926083.5, 125.0)]
    [InlineData("""{"station":"007","time":"2020-06-23T22:28:03+07:00",AXES}""", 1592926083.0, null)]
    public void Each_shape_of_samples_is_read_encoded_once_or_twice(string shape, double? time, double? rate)
    {
        var json = shape.Replace("AXES", Axes);
        foreach (var message in new[] { json, JsonSerializer.Serialize(json) }.Select(SensorMessage.Parse))
        {
            Assert.Equal(("007", time, rate), (message.StationId, message.Time, message.SamplesPerSecond));
            Assert.Equal([1, 2, 3, 4, 5, 6.5f], [.. message.Trace.X, .. message.Trace.Y, .. message.Trace.Z]);
        }
    }

    [Theory]
    [InlineData("""{"station":"a","x":[1],"y":[1,2],"z":[1]}""", "1, 2 and 1 samples")]
    [InlineData("""{"station":"a","x":[1],"y":[null],"z":[1]}""", "a sample of y")]
    [InlineData("""{"station":"a","x":[1],"y":[1]}""", "samples z is missing")]
    [InlineData("""{"station":"a","x":[1],"y":[1],"z":[1],"sr":0}""", "sr is 0")]
    [InlineData("""{"station":"a","peakAcceleration":5}""", "time is missing")]
    [InlineData("""{"station":"a","time":1,"peek":5}""", "neither samples")]
    [InlineData("[1]", "not an object")]
    [InlineData("""{"d":1}""", "d is 1, not an object")]
    public void A_bad_message_is_refused_with_the_cause(string json, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => SensorMessage.Parse(json)).Message);

    [Theory]
    [InlineData("station,latitude,longitude,unit,vertical\n007,-1.5,260,g,X\n")]
    [InlineData("Daftar sensor\n\nKode;Bujur;Lintang;Satuan;Vertical\n007;-100;-1,5;980,665;x\n")]
    [InlineData("""[{"device_id":"007","latitude":-1.5,"longitude":"-100","units":"g","vertical_axis":"x","elev":0}]""")]
    [InlineData("""{"features":[{"geometry":{"coordinates":[-100,-1.5]},"properties":{"id":"007","unit":"g","vertical":"x"}}]}""")]
    public void A_station_list_is_read_however_it_was_saved(string text) => Assert.Equal(
        new Station("007", new GeoPoint(-1.5, -100)) { GalPerUnit = 980.665, Vertical = Axis.X },
        StationFile.Read(_folder.Write("stations", text)).Single());

    [Theory]
    [InlineData("id,lat,lon\na,1,2\na,1,3", "'a' is listed twice")]
    [InlineData("id,lat,lon\na,100,2", "line 2: latitude is 100")]
    [InlineData("id,lat,lon,unit\na,1,2,furlong", "'furlong' is not gal")]
    [InlineData("""[{"id":"a","lat":1,"lon":2},{"id":"b","lat":1}]""", "item 2: longitude is missing")]
    public void A_bad_list_is_refused_with_the_cause(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => StationFile.Read(_folder.Write("stations", text))).Message);

    [Fact]
    public void Mutated_messages_give_a_result_or_a_clear_error()
    {
        var network = new ShakenNetwork(1, 4, 50);
        var random = new Random(10);
        var detector = new DetectorHarness(network).Detector;
        var refused = 0;
        foreach (var packet in network.Packets(DetectorHarness.Start, 500))
        {
            var text = random.Next(2) == 0 ? packet.ToJson() : $$"""{"station":"{{packet.Station}}","time":{{packet.End}},"pga":12.5}""";
            var at = text.Length - 1 - random.Next(Math.Min(90, text.Length));
            var error = Record.Exception(() =>
            {
                detector.Receive(SensorMessage.Parse(text.Remove(at, 1).Insert(at, $"{"-0e9.,\"{}"[random.Next(9)]}")), packet.End);
                detector.Evaluate(packet.End);
                detector.Health(packet.End);
            });
            refused += error is null ? 0 : 1;
            Assert.True(error is null or InvalidInputException, $"{error}");
        }

        Assert.InRange(refused, 500, 1900);
    }
}
