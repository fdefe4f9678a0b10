using System.Text.Json.Nodes;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models.Catalogs;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

/// <summary>What becomes of a detection, in the whole service on a fake clock.</summary>
public sealed class ProvisionalTests : IAsyncDisposable
{
    private static readonly Earthquake Quake = new("us1", Synthetic.Start.AddSeconds(20), ShakenNetwork.At(10, -20), 15, 7);

    private readonly FakeTimeProvider _clock = new(Synthetic.Start.AddMinutes(2));
    private readonly ShakenNetwork _network = new(1, 9, 150);
    private readonly List<(MonitorHost Monitor, Database Database)> _running = [];

    public async ValueTask DisposeAsync()
    {
        foreach (var (monitor, database) in _running)
        {
            await monitor.DisposeAsync();
            database.Dispose();
        }
    }

    [Fact]
    public async Task The_forecast_moves_first_nobody_is_alerted_and_usgs_leaves_one_event_and_no_trace()
    {
        var monitor = await StartAsync(alert: false);
        var without = await StartAsync(alert: false);
        var quiet = monitor.Latest.Forecasts[0].Expected;
        _network.Strike(Quake);
        using var sensors = await MqttProbe.ConnectAsync(monitor.Mqtt.Address.Port);
        foreach (var packet in _network.Packets(ShakenNetwork.Seconds(Synthetic.Start), 100))
        {
            await sensors.PublishAsync("traces/me/device", packet.ToJson());
        }

        await Expect.Eventually(() => monitor.Get<SensorFeed>().Stations.All(x => x.Messages == 97), "the detector");
        await Expect.Eventually(() => monitor.Latest.Forecasts[0].Expected > 20 * quiet, "the forecast to move");
        Assert.True((bool)(await EventsAsync(monitor)).Single()["provisional"]);
        Assert.Empty(monitor.Messages.GetAlertMessages(null, 9));
        Assert.Empty(monitor.Messages.GetNotices(9));

        foreach (var each in new[] { monitor, without })
        {
            await StoreAsync(each, "usgs", Quake);
            await Expect.Eventually(() => each.Alerts.Open.Count == 1, "the alert");
        }

        var joined = (await EventsAsync(monitor)).Single();
        Assert.Equal(("usgs", 2, false), ((string)joined["source"], (int)joined["reports"], (bool)joined["provisional"]));
        Assert.Equal(without.Latest.Forecasts[0].ExpectedPerCell, monitor.Latest.Forecasts[0].ExpectedPerCell);
        Assert.False(monitor.Alerts.Open[0].Message.Provisional);
    }

    [Fact]
    public async Task Where_it_may_alert_the_message_says_so_and_its_confirmation_follows()
    {
        var monitor = await StartAsync(alert: true);
        var reference = await StartAsync(alert: true);
        await StoreAsync(monitor, Report.SensorSource, Quake);
        await StoreAsync(reference, "usgs", Quake);
        Expect.Close(reference.Latest.Forecasts[0].Expected, monitor.Latest.Forecasts[0].Expected, 1e-4);
        await StoreAsync(monitor, "usgs", Quake);
        await Expect.Eventually(() => monitor.Messages.GetNotices(9).Count == 2, "the confirmation");
        var messages = (await GetAsync(monitor, $"alerts/{monitor.Alerts.Open[0].Message.AlertId}?language=en"))["messages"].AsArray();

        Assert.Equal([AlertReason.Confirmed, AlertReason.NewHotspot], monitor.Messages.GetAlertMessages(null, 9).Select(x => x.Reason));
        Assert.Equal([false, true], monitor.Messages.GetNotices(9).Select(x => x.Provisional));
        Assert.StartsWith("[PROVISIONAL]", (string)messages[1]["text"]["headline"]);
        Assert.StartsWith("An agency has confirmed", (string)messages[0]["text"]["body"]);
    }

    [Fact]
    public async Task It_is_withdrawn_only_once_an_agency_that_should_list_it_has_had_its_time()
    {
        var monitor = await StartAsync(alert: true);
        await StoreAsync(monitor, Report.SensorSource, Quake);
        await StoreAsync(monitor, Report.SensorSource, Quake with { Id = "small", Magnitude = 3.5 });
        await StoreAsync(monitor, Report.SensorSource, Quake with { Id = "astray", Time = Quake.Time.AddSeconds(97), Magnitude = 4 });
        await StoreAsync(monitor, "usgs", Quake with { Time = Quake.Time.AddSeconds(70), Magnitude = 4 });
        await CoverAsync(minutes: 59);
        _clock.Advance(TimeSpan.FromHours(3));
        await ReviewedAsync(left: 3);
        Assert.Equal(["us1", "small", "us1"], (await EventsAsync(monitor)).Select(x => (string)x["sourceId"]));

        await CoverAsync(minutes: 63);
        await ReviewedAsync(left: 2);
        await Expect.Eventually(() => monitor.Messages.GetAlertMessages(null, 1)[0].Kind == AlertKind.Cancelled, "the end");

        _clock.Advance(TimeSpan.FromSeconds(1));
        await StoreAsync(monitor, Report.SensorSource, Quake with { Magnitude = 7.2 });
        Assert.Equal(2, (await EventsAsync(monitor)).Count);

        Task CoverAsync(int minutes) => monitor.Catalog.StoreAsync(
            new ReportBatch { Coverage = new("usgs", Synthetic.Box.Bounds, 2.5, new(Quake.Time, Quake.Time.AddMinutes(minutes))) },
            default);

        Task ReviewedAsync(int left) => Expect.Eventually(
            async () =>
            {
                _clock.Advance(TimeSpan.FromSeconds(5));
                return (await EventsAsync(monitor)).Count == left;
            },
            "the review");
    }

    private static async Task<JsonNode> GetAsync(MonitorHost monitor, string path)
    {
        using var http = new HttpClient();
        return JsonNode.Parse(await http.GetStringAsync(new Uri(monitor.Url, $"api/v1/{path}")));
    }

    private static async Task<List<JsonNode>> EventsAsync(MonitorHost monitor) =>
        [.. (await GetAsync(monitor, "events"))["features"].AsArray().Select(x => x["properties"])];

    private async Task StoreAsync(MonitorHost monitor, string source, Earthquake x)
    {
        var report = new Report(source, x.Id, new Origin(x.Time, x.Epicentre, x.DepthKm, x.Magnitude)) { UpdatedAt = _clock.GetUtcNow() };
        await monitor.Catalog.StoreAsync(new ReportBatch { Reports = [report] }, default);
        await Expect.Eventually(() => monitor.Latest.CatalogRevision == monitor.Events.Revision, "the forecast");
    }

    private async Task<MonitorHost> StartAsync(bool alert)
    {
        var settings = new MonitorSettings
        {
            Api = new ApiOptions { Urls = "http://127.0.0.1:0" },
            TickPeriod = TimeSpan.FromDays(1),
            Mqtt = new MqttOptions { Port = 0 },
            Regions = [Synthetic.Box],
            Shaking = null,
            Sensors = new SensorOptions { Stations = [.. _network.Places.Select((x, i) => new Station($"s{i}", x))], Alert = alert },
        };
        var database = Database.InMemory();
        _running.Add((MonitorHost.CreateLive(settings, database, _clock), database));
        await _running[^1].Monitor.StartAsync(default);
        return _running[^1].Monitor;
    }
}
