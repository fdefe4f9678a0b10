using System.Text.Json.Nodes;
using Aftershock.Models.Geography;

namespace Aftershock.EndToEnd.Tests;

public sealed class SensorTests
{
    [Fact]
    public async Task The_oaxaca_records_through_mosquitto_give_the_one_provisional_event_that_detect_finds()
    {
        var files = Directory.GetFiles(Needs.Shared("data/samples/openeew/2020-06-23_M7.4"));
        var stations = Needs.Shared("data/samples/openeew/device_locations.json");
        using var folder = new TempFolder();
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync();
        var settings = folder.Write("settings.json", """{ "regions": { "oaxaca": "-100,14,-93,18" } }""");
        using var monitor = await RunningMonitor.RunAsync(
            folder.Path, "--config", settings, "--stations", stations, "--mqtt-broker", $"{mosquitto.Url}");
        await monitor.WaitForAsync("status", x => x["sources"].AsArray().Count(source => (string)source["state"] == "ok") == 2);

        using var sensors = await MqttProbe.ConnectAsync(mosquitto.Port);
        var records = files.SelectMany(File.ReadLines).OrderBy(line => (double)JsonNode.Parse(line)["cloud_t"]).ToList();
        await sensors.PublishAsync("aftershock/sensors/stranger", "{}");
        foreach (var record in records)
        {
            await sensors.PublishAsync("iot-2/type/OpenEEW/id/mx/evt/trace/fmt/json", record);
        }

        await monitor.WaitForAsync("stations", x => x["features"].AsArray().Sum(s => (int)s["properties"]["messages"]) == records.Count);
        using var detect = ChildProcess.Aftershock(["detect", .. files, "--stations", stations, "--json"]);
        Assert.Equal(0, await detect.ExitCodeAsync());
        var offline = JsonNode.Parse(detect.Output)["events"].AsArray().Single();
        var live = (await monitor.WaitForAsync("events", x => (int)x["numberMatched"] > 0))["features"].AsArray().Single();

        var place = new GeoPoint((double)live["geometry"]["coordinates"][1], (double)live["geometry"]["coordinates"][0]);
        Assert.True((bool)live["properties"]["provisional"]);
        Assert.InRange(place.DistanceKm(new GeoPoint(15.784, -96.12)), 0, 60);
        Assert.InRange((Synthetic.Time((string)live["properties"]["time"]) - Synthetic.Time("2020-06-23T15:29:03Z")).TotalSeconds, -10, 10);
        Assert.Equal((double)offline["magnitude"], (double)live["properties"]["magnitude"], 0.21);
        var rejected = (await monitor.GetAsync("rejected"))["rejected"].AsArray().Single();
        Assert.Contains("'stranger' is not in the list", (string)rejected["reason"]);
    }
}
