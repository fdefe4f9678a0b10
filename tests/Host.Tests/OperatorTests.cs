using System.Net;
using System.Net.Http.Json;
using System.Reactive.Linq;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Host.Alerts;
using Aftershock.Host.Common;
using Aftershock.Host.Health;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

/// <summary>The service with an office and an operator, on a fake clock.</summary>
public sealed class OperatorTests : IAsyncDisposable
{
    private const string Token = "secret-operator-token";

    private readonly FakeTimeProvider _clock = new(Synthetic.Start);
    private readonly Database _database = Database.InMemory();
    private readonly TempFolder _folder = new();
    private readonly HttpClient _http = new();
    private readonly WebhookStandIn _office = new();
    private readonly WebhookStandIn _operator = new();
    private readonly MailServer _mail = new();
    private MonitorHost _monitor;

    private string AlertId => _monitor.Alerts.Open.Single().Message.AlertId;

    private List<JsonNode> Alerts => [.. _office.Accepted.Select(call => call.Json).Where(x => x["alertId"] is not null)];

    public async ValueTask DisposeAsync()
    {
        await _monitor.DisposeAsync();
        await _office.DisposeAsync();
        await _operator.DisposeAsync();
        Array.ForEach<IDisposable>([_database, _folder, _http, _mail], x => x.Dispose());
    }

    [Fact]
    public async Task A_level_that_needs_approval_goes_nowhere_until_a_signed_in_operator_gives_it()
    {
        await StartAsync("\"requireApproval\": \"high\"");
        await QuakeAsync("main", 7.5);
        _monitor.Get<HealthNotifier>().Check();
        await Expect.Eventually(() => _operator.Accepted.Count == 1 && _office.Accepted.Count == 1, "the operator's word, and the notice");
        Assert.Contains("waits for approval", (string)_operator.Accepted[0].Json["text"]["body"]);
        Assert.All(
            (await GetAsync($"alerts/{AlertId}"))["messages"][0]["routings"].AsArray(),
            x => Assert.Equal("awaiting-approval", (string)x["outcome"]));
        Assert.Empty(await CapAsync());

        Assert.Equal(HttpStatusCode.Unauthorized, await PostAsync($"alerts/{AlertId}/approve", new { }, "wrong"));
        Assert.Equal(HttpStatusCode.Conflict, await PostAsync($"alerts/{AlertId}/approve", new { level = "high" }));
        Assert.Equal(HttpStatusCode.OK, await PostAsync($"alerts/{AlertId}/approve", new { comment = "checked" }));
        await Expect.Eventually(() => Alerts.Count == 1 && _mail.Accepted.Count == 2, "the alert");
        Assert.Contains(_mail.Accepted.Last().BodyParts, part => part.ContentType.MimeType == "image/png");
        Assert.Equal("Actual", CapRules.Text(CapRules.Check(await CapAsync()).Single(), "status"));
        Assert.Equal("ani", (string)(await GetAsync($"alerts/{AlertId}"))["actions"][0]["operator"]);
    }

    [Fact]
    public async Task When_a_silence_ends_the_office_gets_the_latest_message_alone_and_only_once()
    {
        await StartAsync("");
        Assert.Equal(HttpStatusCode.OK, await PostAsync("silences", new { office = "palu", minutes = 30 }));
        await QuakeAsync("foreshock", 6);
        await QuakeAsync("main", 7.5);
        Assert.Contains("silenced by ani", (await GetAsync($"alerts/{AlertId}")).ToJsonString());
        Assert.Equal(2, (await CapAsync()).Count);

        _clock.Advance(TimeSpan.FromMinutes(31));
        await Expect.Eventually(() => Alerts.Count > 0, "the end of the silence");
        Assert.Equal(HttpStatusCode.OK, await PostAsync($"alerts/{AlertId}/acknowledge", new { }));
        Assert.Equal(HttpStatusCode.OK, await PostAsync("offices/palu/test", new { }));
        await Expect.Eventually(() => (string)_office.Accepted[^1].Json["kind"] == "test", "the test");
        Assert.Equal([2], Alerts.Select(x => (int)x["sequence"]));
        Assert.Single(_office.Accepted, call => (string)call.Json["type"] == "notice");
    }

    [Fact]
    public async Task Changed_rules_are_taken_up_and_settings_with_a_mistake_are_not()
    {
        await StartAsync("");
        await QuakeAsync("main", 7.5);
        var first = AlertId;

        Write("\"radiusKm\": \"wide\"");
        _monitor.Get<SettingsWatcher>().ReloadIfChanged();
        Assert.Contains("alerts.radiusKm", (string)(await GetAsync("status"))["settingsError"]);
        Assert.Equal(first, AlertId);

        Write("""
            "enabled": false, "rules": { "week": { "horizonHours": 168, "radiusKm": 150, "magnitude": 6 } }
            """);
        _monitor.Get<SettingsWatcher>().ReloadIfChanged();
        await Expect.Eventually(() => Alerts.DistinctBy(x => (string)x["id"]).Count() == 3, "the new rule's alert and the old one's end");
        Assert.Contains(Alerts, x => ((string)x["alertId"], (string)x["reason"]) == (first, "no-longer-monitored"));
        var week = _monitor.Alerts.Open.Single().Message;
        Assert.Equal(("week", 168, 150), (week.Rule, week.HorizonHours, week.RadiusKm));
        Assert.True(_monitor.Latest.Forecasts[0].Grid.MarginKm >= 150);
        Assert.True(_monitor.Latest.OtherHorizons.Single().Expected > 1.2 * _monitor.Latest.Forecasts[0].Expected);
    }

    [Fact]
    public async Task A_dead_channel_delays_no_other_is_reported_and_then_gets_only_what_is_still_true_and_no_secret_shows()
    {
        await StartAsync("");
        _mail.Fails = () => true;
        await QuakeAsync("foreshock", 5.9);
        await QuakeAsync("main", 6.4);
        await Expect.Eventually(() => Alerts.Count == 2, "the webhook");
        await Expect.Eventually(() => After(TimeSpan.FromSeconds(10), _monitor.Get<HealthNotifier>().Open.Count == 2), "the troubles");
        var shown = $"{await GetAsync("status")}{await GetAsync("offices")}{await GetAsync($"alerts/{AlertId}")}"
            + await _http.GetStringAsync("/metrics");
        Assert.Equal(["delivery", "stale-data"], _monitor.Get<HealthNotifier>().Open.Select(x => x.Subject.Split(' ')[0]).Order());
        Assert.DoesNotContain("secret", shown);
        Assert.DoesNotContain("duty@", shown);

        _mail.Fails = () => false;
        await Expect.Eventually(
            () => After(TimeSpan.FromSeconds(1), _operator.Accepted.Exists(x => (string)x.Json["kind"] == "resolved")), "recovery");
        Assert.Equal([(string)Alerts[1]["id"]], _mail.Accepted.Select(mail => mail.Headers["X-Aftershock-Id"]).Distinct());
    }

    [Fact]
    public async Task A_message_that_is_refused_for_good_is_set_aside_the_operator_is_told_and_the_next_goes_out()
    {
        await StartAsync("");
        _office.Status = 400;
        await QuakeAsync("foreshock", 5.9);
        await Expect.Eventually(() => _monitor.Outbox.GetRefusals(Synthetic.Start).Count == 1, "the refusal");
        _office.Status = 200;
        await QuakeAsync("main", 6.4);
        await Expect.Eventually(() => Alerts.Count == 1, "the next message");
        _monitor.Get<HealthNotifier>().Check();
        await Expect.Eventually(() => _operator.Accepted.Count == 1, "the warning");

        Assert.Equal($"{AlertId}-2", (string)Alerts[0]["id"]);
        Assert.Contains($"{AlertId}-1 is set aside as not delivered", (string)_operator.Accepted[0].Json["text"]["body"]);
        var deliveries = (await GetAsync($"messages/{AlertId}-1/deliveries"))["deliveries"].AsArray();
        var refused = deliveries.Single(x => ((string)x["destination"]).Contains("webhook"));
        Assert.Equal(("refused", "the webhook answered 400"), ((string)refused["state"], (string)refused["error"]));
    }

    [Fact]
    public async Task A_test_for_the_public_is_in_both_cap_feeds_and_the_current_one_has_no_replaced_or_ended_alert()
    {
        await StartAsync("");
        await QuakeAsync("foreshock", 6);
        await QuakeAsync("main", 7.5);
        Assert.Equal([$"{AlertId}-2"], (await CapAsync("current")).Select(x => CapRules.Text(XElement.Parse(x), "identifier")));

        Withdrawal[] both = [new("usgs", "foreshock", null, null), new("usgs", "main", null, null)];
        await _monitor.Catalog.StoreAsync(new ReportBatch { Withdrawals = both }, default);
        await Expect.Eventually(() => _monitor.Alerts.Open.Count == 0, "the cancellation");
        Assert.Equal(HttpStatusCode.OK, await PostAsync("offices/palu/test", new { }));
        Assert.Equal(HttpStatusCode.OK, await PostAsync("offices/public/test", new { }));

        Assert.Equal(["Test"], CapRules.Check(await CapAsync("current")).Select(x => CapRules.Text(x, "status")));
        var all = CapRules.Check(await CapAsync());
        Assert.Equal(["Actual", "Actual", "Actual", "Test"], all.Select(x => CapRules.Text(x, "status")).Order());
    }

    [Fact]
    public async Task Cap_has_geocodes_only_for_the_regencies_that_its_polygon_touches_and_a_short_description()
    {
        await StartAsync("");
        await QuakeAsync("main", 7.5);
        District[] districts =
        [
            Create("Inside the area", 120.2, -0.8, 120.4, -0.6),
            Create("Across the area", 119, -0.5, 122, -0.4),
            Create("Around the whole area", 119, -2, 122, 1),
            Create("Two kilometres off", 121.02, -1, 122, 0),
        ];
        var message = _monitor.Alerts.Open.Single().Message with
        {
            Area = JsonElement.Parse("""{"type":"Polygon","coordinates":[[[120,-1],[121,-1],[121,0],[120,0],[120,-1]]]}"""),
            Regencies = [.. districts.Select(x => new NamedDistrict(x.Code, x.Name))],
        };
        var xml = CapWriterFactory.Create(_monitor.Alerts.Policy.Settings, _monitor.Url, districts).Write(message, []);
        var area = XElement.Parse(xml).Descendants(CapRules.Cap + "area").Last();

        Assert.Equal(districts[..3].Select(x => x.Code), area.Elements(CapRules.Cap + "geocode").Select(x => CapRules.Text(x, "value")));
        Assert.Equal("Inside the area, Across the area and 1 more", CapRules.Text(area, "areaDesc"));

        static District Create(string name, double west, double south, double east, double north) =>
            new(name, name, new Territory(Region.FromBox(name, west, south, east, north)));
    }

    [Fact]
    public async Task A_large_earthquake_that_is_rejected_reaches_the_operator_at_once_and_only_once()
    {
        await StartAsync("");
        using var sender = await MqttProbe.ConnectAsync(_monitor.Mqtt.Address.Port);
        foreach (var magnitude in new[] { 4.0, 7.5, 7.5 })
        {
            var jakartaTime = _clock.GetUtcNow().AddHours(7);
            await sender.PublishAsync("aftershock/events/net", Synthetic.Message("e1", jakartaTime, -0.3, 119.8, magnitude));
            _monitor.Get<HealthNotifier>().Check();
        }

        Assert.Equal(["rejected mqtt M7.5"], _monitor.Get<HealthNotifier>().Open.Select(x => x.Subject));
        await Expect.Eventually(() => _operator.Accepted.Count == 1, "the warning");
        Assert.Contains("is in the future", (string)_operator.Accepted[0].Json["text"]["body"]);
    }

    [Fact]
    public async Task The_operator_hears_of_a_source_that_answers_but_has_gone_quiet()
    {
        await StartAsync("");
        var rows = Enumerable.Range(10, 25).Select(hours => $"e{hours}|{Synthetic.Start.AddHours(-hours):O}|-1|120|3\n");
        await using var server = new FeedStandIn(_ => (200, $"#EventID|Time|Latitude|Longitude|Magnitude\n{string.Concat(rows)}"));
        using var source = new FdsnSource(
            new FdsnOptions("gfz", server.Url) { Regions = [Synthetic.Box.Bounds] },
            _http,
            _monitor.Catalog,
            _monitor.Get<CatalogRepository>(),
            _monitor.Get<IEnumerable<SourceHealth>>().First(),
            new FakeTimeProvider(Synthetic.Start));
        await source.StartAsync(default);

        await Expect.Eventually(
            () => After(TimeSpan.FromSeconds(30), _operator.Accepted.Exists(x => x.Body.Contains("has listed no earthquake"))),
            "the warning");
        await source.StopAsync(default);
    }

    [Fact]
    public async Task A_slip_in_the_json_is_reported_by_its_line_without_the_secrets_after_it()
    {
        await StartAsync("");
        Write("\"enabled\": ture");
        _monitor.Get<SettingsWatcher>().ReloadIfChanged();

        Assert.EndsWith("at line 4, near column 27", (string)(await GetAsync("status"))["settingsError"]);
        Assert.DoesNotContain("secret", _monitor.Get<SettingsWatcher>().Error);
    }

    [Fact]
    public async Task Refused_settings_are_taken_up_once_a_file_that_they_name_is_there()
    {
        await StartAsync("");
        Write("\"area\": \"coast.geojson\"");
        _monitor.Get<SettingsWatcher>().ReloadIfChanged();
        Assert.Contains("alerts.area", _monitor.Get<SettingsWatcher>().Error);

        _folder.Write("coast.geojson", """{"type":"Polygon","coordinates":[[[119,-1],[120,-1],[120,0],[119,0],[119,-1]]]}""");
        await Expect.Eventually(() => After(TimeSpan.FromSeconds(10), _monitor.Get<SettingsWatcher>().Error is null), "the settings");
    }

    [Fact]
    public async Task An_office_that_is_taken_out_no_longer_waits_for_approval_and_one_that_is_added_gets_no_old_notice()
    {
        await StartAsync("\"requireApproval\": \"high\"");
        await QuakeAsync("main", 7.5);
        await Expect.Eventually(() => _office.Accepted.Count == 1, "the notice");
        Write("\"requireApproval\": \"high\"", office: "donggala");
        _monitor.Get<SettingsWatcher>().ReloadIfChanged();
        await Expect.Eventually(async () => (await GetAsync("offices")).ToJsonString().Contains("donggala"), "the new office");
        Assert.Equal(HttpStatusCode.OK, await PostAsync($"alerts/{AlertId}/approve", new { }));

        var messages = _monitor.Messages;
        Assert.Equal(["donggala", "public"], messages.GetRoutings($"{AlertId}-1").Select(x => x.Recipient));
        Assert.Equal(["palu", "public"], messages.GetRoutings(messages.GetNotices(1)[0].Id).Select(x => x.Recipient));
    }

    [Theory]
    [InlineData(410)]
    [InlineData(400)]
    public async Task What_a_wrong_address_did_not_take_goes_to_the_mended_one(int status)
    {
        await StartAsync("");
        _office.Status = status;
        await QuakeAsync("foreshock", 6);
        await QuakeAsync("main", 7.5);
        await Expect.Eventually(() => _office.Calls.Count == (status == 400 ? 3 : 1), "the refusals");

        _office.Status = 200;
        Write("", hook: "mended");
        _monitor.Get<SettingsWatcher>().ReloadIfChanged();
        await Expect.Eventually(() => Alerts.Count >= 2 && _monitor.Outbox.GetBacklogs().Count == 0, "the deliveries");
        Assert.Equal([$"{AlertId}-2", null], Alerts.Select(x => (string)x["supersededBy"]));
        Assert.Equal(3, _office.Accepted.Count);
    }

    [Fact]
    public async Task A_reload_repeats_no_message_that_is_on_its_way_and_holds_up_no_other_channel()
    {
        await StartAsync("");
        var answer = new TaskCompletionSource();
        _office.Pause = answer.Task;
        await PostAsync("offices/palu/test", new { });
        await Expect.Eventually(() => _office.Calls.Count == 1, "the first test");

        Write("\"minRatio\": 11");
        _monitor.Get<SettingsWatcher>().ReloadIfChanged();
        await PostAsync("offices/palu/test", new { });
        await Expect.Eventually(() => _mail.Accepted.Count >= 2, "both mails");
        answer.SetResult();
        await Expect.Eventually(() => _monitor.Outbox.GetBacklogs().Count == 0, "the deliveries");
        Assert.Equal((2, 2), (_office.Calls.Count, _mail.Accepted.Count));
    }

    [Fact]
    public async Task Passing_over_an_overtaken_message_is_no_recovery()
    {
        await StartAsync("");
        _office.Status = 410;
        await QuakeAsync("foreshock", 5.9);
        await QuakeAsync("main", 6.4);
        var outbox = _monitor.Outbox;
        await Expect.Eventually(() => outbox.GetBacklogs().Exists(x => x.Error is not null), "the refusal");
        var dead = outbox.GetBacklogs().Single(x => x.Error is not null);

        outbox.RecordSuperseded(dead.Destination, outbox.NextFor(dead.Destination), _clock.GetUtcNow());
        Assert.Contains(dead with { Waiting = 1 }, outbox.GetBacklogs());
    }

    [Fact]
    public async Task A_misspelt_member_widens_no_silence_and_no_approval()
    {
        await StartAsync("");
        await QuakeAsync("main", 7.5);

        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync("silences", new { region = "box", ofice = "palu", minutes = 30 }));
        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync($"alerts/{AlertId}/approve", new { levle = "high" }));
        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync($"alerts/{AlertId}/approve", new { level = 99 }));
    }

    [Fact]
    public async Task A_cancellation_has_no_map()
    {
        await StartAsync("");
        await QuakeAsync("main", 7.5);
        var alert = _monitor.Alerts.Open.Single().Message;
        var notice = _monitor.Messages.GetNotices(1)[0];

        Assert.NotNull(Render(notice));
        Assert.Null(Render(notice with { Kind = NoticeKind.Cancelled }));
        Assert.Null(Render(alert with { Kind = AlertKind.Cancelled }));

        // A new renderer each time, since one keeps the last map by the message's id.
        byte[] Render(IMessage message) => _monitor.Services.Create<AlertMapRenderer>().Render(message);
    }

    private bool After(TimeSpan span, bool condition)
    {
        _clock.Advance(span / 10);
        return condition;
    }

    private string Write(string alerts, string office = "palu", string hook = "secret-path") => _folder.Write("settings.json", $$"""
        {
          "offline": true, "urls": "http://127.0.0.1:0", "mqtt": { "port": 0 }, "data": "{{_folder.Path}}",
          "regions": { "box": "118,-4,124,2" },
          "alerts": { {{alerts}} },
          "smtp": { "host": "127.0.0.1", "port": {{_mail.Port}}, "from": "monitor@example.org" },
          "offices": {
            "{{office}}": { "latitude": -0.9, "longitude": 119.9, "webhooks": "{{_office.Url}}{{hook}}", "email": "duty@example.org" }
          },
          "operators": { "ani": { "token": "{{Token}}", "webhooks": "{{_operator.Url}}", "language": "en" } }
        }
        """);

    private async Task StartAsync(string alerts)
    {
        var path = Write(alerts);
        var file = new SettingsFile(path, () => SettingsLoader.Load(path, []));
        _monitor = MonitorHost.CreateLive(
            file.Load() with { TickPeriod = TimeSpan.FromMinutes(10) }, _database, _clock, services => services.AddSettingsWatcher(file));
        await _monitor.StartAsync(default);
        _http.BaseAddress = _monitor.Url;
    }

    private async Task QuakeAsync(string id, double magnitude)
    {
        var before = _monitor.Alerts.Open.Sum(alert => alert.Message.Sequence);
        var report = new Report("usgs", id, new Origin(_clock.GetUtcNow(), new GeoPoint(-0.3, 119.8), 10, magnitude));
        await _monitor.Catalog.StoreAsync(new ReportBatch { Reports = [report] }, default);
        await Expect.Eventually(() => _monitor.Alerts.Open.Sum(alert => alert.Message.Sequence) > before, "its message");
    }

    private async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await _http.GetStringAsync($"/api/v1/{path}"));

    private async Task<HttpStatusCode> PostAsync(string path, object body, string token = Token)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"/api/v1/{path}") { Content = JsonContent.Create(body) };
        request.Headers.Authorization = new("Bearer", token);
        using var response = await _http.SendAsync(request);
        return response.StatusCode;
    }

    /// <summary>As the IFRC's Alert Hub does: each entry's id is the message's address.</summary>
    private async Task<List<string>> CapAsync(string feed = "feed")
    {
        XNamespace atom = "http://www.w3.org/2005/Atom";
        var entries = XDocument.Parse(await _http.GetStringAsync($"/cap/{feed}.atom")).Descendants(atom + "entry");
        return [.. await Task.WhenAll(entries.Select(entry => _http.GetStringAsync(entry.Element(atom + "id").Value)))];
    }
}
