using System.Text.Json.Nodes;
using Aftershock.Models.Geography;

namespace Aftershock.EndToEnd.Tests;

public sealed class LiveTests : IDisposable
{
    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task It_downloads_and_fits_indonesia_and_an_earthquake_by_mosquitto_pub_alerts_mqtt_the_webhook_and_the_page()
    {
        var publisher = Needs.Program("mosquitto_pub");
        var subscriber = Needs.Program("mosquitto_sub");
        var catalog = Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog);
        await using var usgs = new UsgsStandIn(TimeProvider.System) { Limit = 5000 };
        await using var webhook = new WebhookStandIn();
        usgs.Load(catalog);
        using var monitor = await RunningMonitor.RunAsync(
            _data.Path, "--usgs-url", $"{usgs.Url}", "--poll-seconds", "1", "--webhook", $"{webhook.Url}");

        var status = await monitor.WaitForFitsAsync();
        Assert.Equal(
            catalog.Count(quake => quake.Epicentre.Longitude > 0), (int)(await monitor.GetAsync("events?limit=1"))["numberMatched"]);
        Assert.All(status["models"].AsArray(), model => Assert.Equal(
            ((string)model["region"] == "kalimantan" ? "generic" : "fitted", null),
            ((string)model["origin"], (string)model["refitError"])));

        // The stand-in lists nothing after 2021, and the background follows that silence.
        Assert.InRange((double)(await monitor.GetAsync("regions/sumatra/forecast"))["expected"], 0.01, 1);

        string[] broker = ["-h", "127.0.0.1", "-p", $"{monitor.MqttPort}", "-q", "1"];
        await using var browser = await Browser.OpenAsync(monitor.Http.BaseAddress);
        await browser.SeeAsync("#alerts", "None");
        using var office = new ChildProcess(subscriber, [.. broker, "-t", "aftershock/alerts/#", "-t", "aftershock/status", "-v"]);
        await Expect.Eventually(() => office.Output.Contains("online"), "the subscription");
        var now = DateTimeOffset.UtcNow;
        using var sensor = new ChildProcess(
            publisher, [.. broker, "-t", "aftershock/events/net", "-m", Synthetic.Message("e1", now, -0.25, 119.85, 7.5)]);

        await Expect.Eventually(() => office.Output.Contains("aftershock/alerts/sulawesi") && webhook.Accepted.Count > 0, "the alert");
        await browser.SeeAsync(".alert.very-high", "Palu");
        Assert.Contains(webhook.Accepted.Single().Body, office.Output);

        usgs.Publish(Synthetic.Quake("us-same", 0, -0.3, 119.8, 7.5) with { Time = now.AddSeconds(-2) });
        var events = await monitor.WaitForAsync("events?from=2022-01-01", x => (string)x["features"][0]["properties"]["source"] == "usgs");
        Assert.Equal(2, (int)events["features"].AsArray().Single()["properties"]["reports"]);
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task After_sigkill_it_has_every_acknowledged_report_the_same_forecast_and_alerts_and_raises_none_anew()
    {
        await using var webhook = new WebhookStandIn { Status = 503 };
        var settings = _data.Write("settings.json", """{ "regions": { "box": "118,-4,124,2" }, "refit": { "burstEvents": 100000 } }""");
        using var import = ChildProcess.Aftershock(
            ["import", _data.Write("old.csv", Synthetic.ToCsv(Synthetic.Catalog(61, Synthetic.Years(8)))), "--data", _data.Path]);
        Assert.Equal(0, await import.ExitCodeAsync());
        string[] options = ["--config", settings, "--webhook", $"{webhook.Url}"];
        var acknowledged = new List<string>();
        var origin = DateTimeOffset.UtcNow.AddHours(-5);
        JsonNode alerts, forecast;
        using (var first = await RunningMonitor.RunAsync(_data.Path, options))
        {
            await first.WaitForFitsAsync();
            using var sensor = await MqttProbe.ConnectAsync(first.MqttPort);
            await sensor.PublishAsync("aftershock/events/net", Synthetic.Message("main", origin, -1, 121, 7.5));
            alerts = await first.WaitForAsync("alerts", x => x["alerts"].AsArray().Count == 1);
            forecast = await first.GetAsync("regions/box/forecast?layers=none");

            // Too small to model, so the forecast stays put however many get through.
            var flood = Record.ExceptionAsync(async () =>
            {
                for (var i = 0; ; i++)
                {
                    await sensor.PublishAsync(
                        "aftershock/events/net", Synthetic.Message($"small {i}", origin.AddMinutes(-1 - i), -1, 121, 3));
                    acknowledged.Add($"small {i}");
                }
            });
            await Expect.Eventually(() => acknowledged.Count > 100, "reports to flow");
            first.Process.Kill();
            await flood;
        }

        webhook.Status = 200;
        using var second = await RunningMonitor.RunAsync(_data.Path, options);
        var stored = (await second.GetAsync("events?limit=20000"))["features"].AsArray().Select(x => (string)x["properties"]["sourceId"]);
        var again = await second.GetAsync("regions/box/forecast?layers=none");
        await second.WaitForAsync("status", status => status["deliveries"].AsArray().All(x => (int)x["waiting"] == 0));

        Assert.Empty(acknowledged.Except(stored));
        Assert.Equal((int)forecast["modelVersion"], (int)again["modelVersion"]);
        Expect.Close((double)forecast["expected"], (double)again["expected"], 0.005);
        Assert.Equal(alerts.ToJsonString(), (await second.GetAsync("alerts")).ToJsonString());
        Assert.Equal([(string)alerts["alerts"][0]["id"]], webhook.Accepted.Select(call => call.Id));
    }

    [Fact]
    public async Task With_usgs_down_and_junk_on_an_outside_broker_it_says_so_and_still_alerts_and_stops_cleanly()
    {
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync();
        await using var usgs = new UsgsStandIn(TimeProvider.System) { Fault = context => UsgsStandIn.Reply(context, 200, "<html>") };
        using var monitor = await RunningMonitor.RunAsync(_data.Path, "--usgs-url", $"{usgs.Url}", "--mqtt-broker", $"{mosquitto.Url}");
        await monitor.WaitForAsync("status", status => (bool)status["ready"] && (int)status["fitsPending"] == 0);
        using var office = await MqttProbe.ConnectAsync(
            mosquitto.Port, "aftershock/alerts/#", "aftershock/forecasts/#", "aftershock/status");

        await office.PublishAsync("aftershock/events/net", "{broken");
        await office.PublishAsync("aftershock/events/net", Synthetic.Message("e1", DateTimeOffset.UtcNow, -9, 110, 7.5));
        await Expect.Eventually(() => office.On("aftershock/alerts/java").Count == 1, "the alert");
        await Expect.Eventually(
            () => office.On("aftershock/forecasts/java").Exists(x => (double)JsonNode.Parse(x)["expected"] > 5), "the forecast");
        var alert = JsonNode.Parse(office.On("aftershock/alerts/java")[0]);
        var status = await monitor.GetAsync("status");

        Assert.InRange(new GeoPoint((double)alert["latitude"], (double)alert["longitude"]).DistanceKm(new GeoPoint(-9, 110)), 0, 10);
        Assert.True((bool)alert["stale"] && (bool)status["stale"]);
        Assert.All(status["sources"].AsArray(), source => Assert.Contains("not valid JSON", (string)source["lastRejection"]["reason"]));
        Assert.Contains("aftershock_reports_rejected_total{source=\"mqtt\"} 1", await monitor.Http.GetStringAsync("/metrics"));

        await monitor.Process.SignalAsync("TERM");
        Assert.Equal(0, await monitor.Process.ExitCodeAsync());
        await Expect.Eventually(() => office.On("aftershock/status")[^1] == "offline", "the goodbye");
    }
}
