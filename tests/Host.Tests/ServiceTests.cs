using System.Net;
using System.Text.Json.Nodes;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Policies;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Hosting;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

/// <summary>The whole service in the test's process, on a fake clock.</summary>
public sealed class ServiceTests : IAsyncLifetime
{
    private static readonly TimeWindow History = Synthetic.Years(8);
    private static readonly List<Earthquake> Events = Synthetic.Catalog(51, History);

    private readonly FakeTimeProvider _clock = new(History.To);
    private readonly Database _database = Database.InMemory();
    private readonly HttpClient _http = new();
    private MonitorHost _monitor;

    private RegionModel Model => _monitor.Latest.Forecasts[0].Model;

    public async ValueTask InitializeAsync()
    {
        var settings = new MonitorSettings
        {
            Api = new ApiOptions { Urls = "http://127.0.0.1:0" },
            TickPeriod = TimeSpan.FromHours(1),
            Mqtt = new MqttOptions { Port = 0 },
            Regions = [Synthetic.Box],
        };
        _monitor = MonitorHost.CreateLive(settings, _database, _clock);
        await _monitor.StartAsync(default);
        _http.BaseAddress = _monitor.Url;
        await StoreAsync(Events, new Coverage("usgs", Synthetic.Box.Bounds, 2.5, History));
        await Expect.Eventually(() => Model.Origin == ModelOrigin.Fitted && _monitor.Get<RefitService>().Pending == 0, "the first fit");
    }

    public async ValueTask DisposeAsync()
    {
        await _monitor.DisposeAsync();
        _database.Dispose();
        _http.Dispose();
    }

    [Fact]
    public async Task Refits_come_on_schedule_and_after_a_burst_and_not_in_between()
    {
        var version = Model.Version;
        await StoreAsync(Burst(0, 49));
        await AdvanceAsync(TimeSpan.FromHours(23));
        Assert.Equal((0, version), (_monitor.Get<RefitService>().Pending, Model.Version));

        await AdvanceAsync(TimeSpan.FromHours(1));
        await Expect.Eventually(() => Model.Version == version + 1, "the daily refit");
        await StoreAsync(Burst(49, 50));
        await Expect.Eventually(() => Model.Version == version + 2, "the refit after a burst");
        Assert.Equal(Events.Count + 99, _monitor.Latest.Forecasts[0].Events.Count);
    }

    [Fact]
    public async Task A_refit_that_is_not_sound_shows_in_the_status_and_the_old_model_goes_on()
    {
        var model = Model;
        await StoreAsync(Events.Select(quake => quake with { Id = $"{quake.Id} again", Time = quake.Time.AddSeconds(1) }));

        await Expect.Eventually(async () => (await GetAsync("status"))["models"][0]["refitError"] is not null, "the refusal");
        Assert.Same(model, Model);
    }

    [Fact]
    public async Task Time_alone_lowers_the_forecast_but_only_complete_data_clear_the_alert()
    {
        Assert.False((bool)(await GetAsync("status"))["stale"]);
        await StoreAsync([Quake("main", 6.5)]);
        await Expect.Eventually(() => _monitor.Alerts.Open.Count == 1, "the alert");
        var early = await GetAsync("intensity?lat=-1&lon=121");
        for (var step = 0; step < 3; step++)
        {
            await AdvanceAsync(TimeSpan.FromDays(5));
        }

        var late = await GetAsync("intensity?lat=-1&lon=121");
        Assert.InRange((double)late["ratePerDayPerKm2"], (double)late["backgroundPerDayPerKm2"], (double)early["ratePerDayPerKm2"] / 100);
        Assert.Equal(15 * 86_400, (double)(await GetAsync("status"))["dataAgeSeconds"]);
        Assert.True((bool)(await GetAsync("regions/box/forecast"))["stale"]);
        var held = (await GetAsync("alerts"))["alerts"].AsArray().Single();
        Assert.Equal(History.To, (DateTimeOffset)held["dataMissingSince"]);

        await StoreAsync([], new Coverage("usgs", Synthetic.Box.Bounds, 2.5, new TimeWindow(History.To, History.To.AddDays(30))));
        await AdvanceAsync(TimeSpan.FromDays(1));
        await AdvanceAsync(TimeSpan.FromDays(1));
        await Expect.Eventually(() => _monitor.Alerts.Open.Count == 0, "the clearing");
        Assert.Equal("cleared", (string)(await GetAsync("messages"))["messages"][0]["kind"]);
    }

    [Fact]
    public async Task An_alert_that_could_not_be_stored_is_raised_once_it_can_be()
    {
        _database.Execute("CREATE TRIGGER fault BEFORE INSERT ON outbox BEGIN SELECT raise(FAIL, 'disk full'); END");
        await StoreAsync([Quake("main", 7.5)]);
        await AdvanceAsync(TimeSpan.FromHours(1));
        Assert.Empty((await GetAsync("messages"))["messages"].AsArray());

        _database.Execute("DROP TRIGGER fault");
        await AdvanceAsync(TimeSpan.FromHours(1));
        await Expect.Eventually(async () => (await GetAsync("messages"))["messages"].AsArray().Count == 1, "the alert");
    }

    [Theory]
    [InlineData("newest")]
    [InlineData("oldest")]
    public async Task Pages_of_events_hold_each_one_once(string order)
    {
        var period = new TimeWindow(Synthetic.Years(1).To, Synthetic.Years(7).To);
        var seen = new List<string>();
        for (var next = $"/api/v1/events?limit=37&order={order}&from={period.From:O}&to={period.To:O}"; next is not null;)
        {
            var page = JsonNode.Parse(await _http.GetStringAsync(next));
            seen.AddRange(page["features"].AsArray().Select(feature => (string)feature["properties"]["sourceId"]));
            next = (string)page["next"];
        }

        var expected = Events.Where(quake => period.Contains(quake.Time)).Select(quake => quake.Id);
        Assert.Equal(order == "oldest" ? expected : expected.Reverse(), seen);
    }

    [Fact]
    public async Task The_grid_adds_up_to_the_forecast_and_every_route_is_described()
    {
        var forecast = await GetAsync("regions/box/forecast");
        var paths = JsonNode.Parse(await _http.GetStringAsync("/openapi/v1.json"))["paths"].AsObject().Select(path => path.Key);

        Expect.Close((double)forecast["expected"], forecast["grid"]["expected"].AsArray().Sum(cell => (double?)cell ?? 0), 1e-3);
        Assert.Contains("aftershock_model_version{region=\"box\"} 2", await _http.GetStringAsync("/metrics"));
        Assert.Superset(
            new HashSet<string> { "/api/v1/events", "/api/v1/intensity", "/api/v1/alerts", "/api/v1/stream" }, paths.ToHashSet());
    }

    [Fact]
    public async Task An_issued_forecast_stays_as_it_was_and_is_scored_once_its_day_is_covered()
    {
        var issued = await Issued(1);
        await AdvanceAsync(TimeSpan.FromHours(2));
        await StoreAsync([Quake("strong", 7), Quake("too small", 4.2)]);
        Assert.Equal(0, (int)(await GetAsync("regions/box/score"))["scored"]);

        await AdvanceAsync(TimeSpan.FromHours(23));
        await StoreAsync([], new Coverage("usgs", Synthetic.Box.Bounds, 2.5, new TimeWindow(History.To, _clock.GetUtcNow())));
        _monitor.Get<PipelineInputs>().Post(new ClockTick());
        var score = await Issued(2);

        Assert.Equal((1, 1), ((int)score["scored"], (int)score["observed"]));
        Assert.Equal((double)issued["forecasts"][0]["expected"], (double)score["expected"]);
        Assert.True((double)score["forecasts"][1]["expected"] > (double)score["expected"]);

        async Task<JsonNode> Issued(int count)
        {
            await Expect.Eventually(async () => (await GetAsync("regions/box/score"))["forecasts"].AsArray().Count == count, "a forecast");
            return await GetAsync("regions/box/score");
        }
    }

    [Fact]
    public async Task The_full_forecast_agrees_with_the_fast_one_and_follows_a_sequence()
    {
        await StoreAsync([Quake("strong", 7.5)]);
        var fast = await GetAsync("regions/box/forecast?layers=none");
        var full = await GetAsync("regions/box/full-forecast");

        Assert.Equal(ModelKind.Operational, Model.Kind);
        Expect.Close((double)fast["expected"], (double)full["windows"][0]["magnitudes"][0]["expected"], 0.15);
        Assert.Equal(7.5, (double)(await GetAsync("regions/box/forecast.json"))["model"]["parameters"]["magMain"]);
    }

    [Fact]
    public async Task Another_sources_event_is_corrected_by_its_pairs_with_usgs_and_leaves_the_model_if_usgs_never_confirms_it()
    {
        var catalog = _monitor.Catalog;
        var own = Quake("own", 4.7);
        var reports = Events.TakeLast(30).Append(own)
            .Select(x => new Report("fdsn/x", x.Id, new Origin(x.Time, x.Epicentre, x.DepthKm, x.Magnitude + 0.3)));
        await catalog.StoreAsync(new ReportBatch { Reports = [.. reports] }, default);
        catalog.Harmonize(default);
        await Expect.Eventually(() => _monitor.Latest.Forecasts[0].Events.Max.Magnitude == 4.7, "the corrected magnitude");
        var newest = (await GetAsync("events?limit=2"))["features"];
        var both = (await GetAsync($"events/{newest[1]["id"]}/reports"))["reports"].AsArray();
        Assert.Equal((5, 4.7), ((double)newest[0]["properties"]["magnitude"], (double)newest[0]["properties"]["modelledMagnitude"]));
        Assert.Equal(["usgs", "fdsn/x"], both.Select(report => (string)report["source"]));

        await StoreAsync([], new Coverage("usgs", Synthetic.Box.Bounds, 2.5, new TimeWindow(History.To, History.To.AddDays(2))));
        catalog.Harmonize(default);
        await Expect.Eventually(() => _monitor.Latest.Forecasts[0].Events.Count == Events.Count, "the event to leave");
    }

    [Fact]
    public async Task The_shaking_forecast_follows_an_earthquake_enters_messages_and_drives_a_rule()
    {
        var rule = new AlertRule
        {
            Name = "shaking",
            Metric = AlertMetric.Shaking,
            Horizon = TimeSpan.FromDays(7),
            Thresholds = [0.1, 0.2, 0.5],
        };
        _monitor.Get<AlertingSettingsMonitor>().Set(new AlertingSettings { Rules = [new AlertRule(), rule] });
        await Expect.Eventually(() => _monitor.Latest.Shaking?.Forecasts[0].Model == Model, "the fitted shaking forecast");
        var before = (double)(await GetAsync("shaking?town=palu"))["places"][0]["chances"][3]["probability"];
        await StoreAsync([Quake("main", 7.5) with { Epicentre = new GeoPoint(-0.8, 119.9) }]);
        await Expect.Eventually(() => _monitor.Alerts.Open.Count == 2, "both rules' alerts");

        var palu = (await GetAsync("shaking?limit=1"))["places"][0];
        var messages = _monitor.Alerts.Open.ToDictionary(x => x.Message.Rule, x => x.Message);
        var map = (await GetAsync("regions/box/shaking?mmi=6&days=7"))["probability"].AsArray();
        Assert.Equal("Palu", (string)palu["name"]);
        Assert.True((double)palu["chances"][3]["probability"] > 30 * before);
        Expect.Close((double)palu["chances"][0]["probability"], messages["default"].Shaking.First(x => x.Town == "Palu").Probability, 0.02);
        Expect.Close(map.Max(x => (double?)x).Value, messages["shaking"].Value.Value, 0.02);
        var english = await GetAsync($"alerts/{messages["default"].AlertId}?language=en");
        Assert.Contains("MMI VI or more", (string)english["messages"][0]["text"]["body"]);

        await _monitor.Catalog.StoreAsync(new ReportBatch { Withdrawals = [new Withdrawal("usgs", "main", null, null)] }, default);
        await Expect.Eventually(
            () => _monitor.Alerts.Open.All(x => x.Message is { Rule: "shaking", Reason: AlertReason.TriggerWithdrawn }),
            "both corrections");
        Expect.Close(before, (double)(await GetAsync("shaking?town=palu"))["places"][0]["chances"][3]["probability"], 0.01);
    }

    [Fact]
    public async Task The_latest_thousand_rejections_are_kept_and_a_repeated_one_is_counted()
    {
        var rejections = Enumerable.Range(0, 1100).Append(1050).Select(i => new Rejection(History.To, "mqtt", "topic", "bad", $"{i}"));
        await _monitor.Catalog.StoreAsync(new ReportBatch { Rejections = [.. rejections] }, default);
        var kept = (await GetAsync("rejected?limit=1000"))["rejected"].AsArray();

        Assert.Equal(("1050", 2, "100"), ((string)kept[0]["content"], (int)kept[0]["count"], (string)kept[^1]["content"]));
        Assert.Equal(1000, _database.Query(sql => sql.Query("SELECT count(*) FROM rejections", row => row.GetInt32(0))[0]));
    }

    [Theory]
    [InlineData("events/0/reports", HttpStatusCode.NotFound, "no event 0")]
    [InlineData("regions/box/full-forecast?polygon=1,2", HttpStatusCode.BadRequest, "not a polygon")]
    [InlineData("regions/atlantis/score", HttpStatusCode.NotFound, "there are box")]
    [InlineData("intensity?lat=north&lon=120", HttpStatusCode.BadRequest, "lat")]
    [InlineData("intensity?lat=95&lon=120", HttpStatusCode.BadRequest, "lat is 95")]
    [InlineData("intensity?lat=40&lon=20", HttpStatusCode.NotFound, "in no region")]
    [InlineData("events?from=soon", HttpStatusCode.BadRequest, "from: time 'soon'")]
    [InlineData("events?limit=0", HttpStatusCode.BadRequest, "limit is 0")]
    [InlineData("regions/atlantis/forecast", HttpStatusCode.NotFound, "there are box")]
    public async Task A_bad_request_gets_a_problem_that_names_the_cause(string path, HttpStatusCode status, string reason)
    {
        using var response = await _http.GetAsync($"/api/v1/{path}");

        Assert.Equal((status, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType.MediaType));
        Assert.Contains(reason, (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["detail"]);
    }

    private Earthquake Quake(string id, double magnitude) => Synthetic.Quake(id, 0, -1, 121, magnitude) with { Time = _clock.GetUtcNow() };

    private IEnumerable<Earthquake> Burst(int first, int count) => Enumerable.Range(first, count).Select(i => Quake($"burst {i}", 4.6));

    private async Task StoreAsync(IEnumerable<Earthquake> quakes, Coverage coverage = null)
    {
        var reports = quakes.Select(x => new Report("usgs", x.Id, new Origin(x.Time, x.Epicentre, x.DepthKm, x.Magnitude)));
        await _monitor.Catalog.StoreAsync(new ReportBatch { Reports = [.. reports], Coverage = coverage }, default);
        await Expect.Eventually(() => _monitor.Latest.CatalogRevision == _monitor.Events.Revision, "the forecast");
    }

    private async Task AdvanceAsync(TimeSpan span)
    {
        _clock.Advance(span);
        await Expect.Eventually(() => _monitor.Latest.Forecasts[0].Time == _clock.GetUtcNow(), "the tick");
    }

    private async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await _http.GetStringAsync($"/api/v1/{path}"));
}
