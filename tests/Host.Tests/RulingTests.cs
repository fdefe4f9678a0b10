using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Health;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

/// <summary>An operator overrules the monitor through the API, on a fake clock.</summary>
public sealed class RulingTests : IAsyncLifetime
{
    private const string Token = "secret-operator-token";

    private readonly FakeTimeProvider _clock = new(Synthetic.Start);
    private readonly Database _database = Database.InMemory();
    private readonly TempFolder _folder = new();
    private readonly HttpClient _http = new();
    private readonly WebhookStandIn _office = new();
    private MonitorHost _monitor;

    private string AlertId => _monitor.Alerts.Open.Single().Message.AlertId;

    private List<JsonNode> Alerts => [.. _office.Accepted.Select(call => call.Json).Where(x => x["alertId"] is not null)];

    private string Destination => _monitor.Alerts.Policy.Channels.DestinationsOf("palu").Single();

    public async ValueTask InitializeAsync() => await StartAsync();

    public async ValueTask DisposeAsync()
    {
        await _monitor.DisposeAsync();
        await _office.DisposeAsync();
        Array.ForEach<IDisposable>([_database, _folder, _http], x => x.Dispose());
    }

    [Fact]
    public async Task A_withdrawal_cancels_the_alert_and_outlives_a_restart_and_a_poll_and_restoring_raises_it_again()
    {
        await ReportAsync("usgs", "main", 7.5);
        await RuleAsync("events/1/withdraw", new { comment = "A test signal." });
        await Expect.Eventually(() => Alerts.Count == 2, "the cancellation");
        Assert.Equal("cancelled", (string)Alerts[1]["kind"]);

        await RestartAsync();
        await ReportAsync("usgs", "main", 7.6);
        Assert.Empty((await GetAsync("events"))["features"].AsArray());
        Assert.Equal("withdrawn-by-operator", (string)(await GetAsync("ruled-events"))["events"][0]["state"]);

        await RuleAsync("events/1/restore", new { comment = "It was real." });
        await Expect.Eventually(() => _monitor.Alerts.Open.Count == 1, "the new alert");
        await Expect.Eventually(() => _office.Accepted.Exists(call => call.Body.Contains("did happen")), "the corrected notice");
        Assert.Single(_monitor.Messages.GetNotices(9).DistinctBy(notice => notice.NoticeId));
        Assert.Equal(
            [("restore-event", "It was real.", "M7.6"), ("withdraw-event", "A test signal.", "M7.5")],
            (await GetAsync("actions"))["actions"].AsArray()
                .Select(x => ((string)x["kind"], (string)x["comment"], ((string)x["earthquake"])[..4])));
    }

    [Fact]
    public async Task A_correction_reaches_the_office_and_the_operator_is_told_when_the_source_then_raises_the_magnitude()
    {
        await ReportAsync("usgs", "main", 7.5);
        await RuleAsync("events/1/correct", new { magnitude = 6.0, comment = "A typing error." });
        await Expect.Eventually(() => Alerts.Count == 2, "the correction");
        Assert.Contains("its magnitude is now M6.0", (string)Alerts[1]["text"]["body"]);
        Assert.Empty(Issues("overruled"));

        await RestartAsync();
        await ReportAsync("usgs", "main", 8.0);
        Assert.Equal(6.0, (double)(await GetAsync("events"))["features"][0]["properties"]["magnitude"]);
        Assert.Contains("raised its report to M8.0", Issues("overruled").Single().Text);
    }

    [Fact]
    public async Task A_correction_to_below_the_model_gives_the_new_magnitude_in_both_cancellations()
    {
        await ReportAsync("usgs", "main", 7.5);
        await RuleAsync("events/1/correct", new { magnitude = 3.5, comment = "A typing error." });
        await Expect.Eventually(() => _office.Accepted.Count == 4, "the ends of the alert and the notice");

        Assert.All(_office.Accepted.Skip(2), call => Assert.Contains("its magnitude is now M3.5", (string)call.Json["text"]["body"]));
    }

    [Theory]
    [InlineData("withdraw", null, "bmkg", "lowered its report to M7.0")]
    [InlineData("correct", 6.2, "bmkg", "lowered its report to M7.0")]
    [InlineData("correct", 6.2, "usgs", "usgs has reported an M7.0")]
    [InlineData("correct", 6.8, "bmkg", "")]
    [InlineData("correct", 6.8, "usgs", "")]
    public async Task The_operator_is_told_of_a_later_report_that_a_ruling_hides(
        string verb, double? magnitude, string source, string warning)
    {
        await ReportAsync("bmkg", "main", 9.9);
        await RuleAsync($"events/1/{verb}", magnitude is null ? new { comment = "False." } : new { magnitude, comment = "Too large." });
        await ReportAsync(source, "main", 7.0);

        Assert.Equal(warning.Length == 0 ? [] : [true], Issues("overruled").Select(issue => issue.Text.Contains(warning)));
    }

    [Fact]
    public async Task The_office_hears_that_a_merged_earthquake_stands_however_far_apart_its_reports_were()
    {
        await ReportAsync("usgs", "one", 6.8);
        await ReportAsync("bmkg", "two", 6.7, secondsAgo: 100);
        await RuleAsync("events/1/merge", new { duplicateId = "2", comment = "One earthquake." });
        await Expect.Eventually(() => _office.Accepted.Exists(call => (string)call.Json["kind"] == "cancelled"), "the end of its notice");

        var cancelled = _office.Accepted.Find(call => (string)call.Json["kind"] == "cancelled").Json;
        Assert.Matches(@"^One report of the M6\.7 .* but the M6\.8 .* still stands", (string)cancelled["text"]["body"]);
    }

    [Fact]
    public async Task An_outline_moves_the_zone_and_the_alerts_area_and_outlives_a_revision_and_a_restart()
    {
        await ReportAsync("usgs", "main", 7.5);
        double[][] outline = [[119.7, -0.2], [119.9, -0.2], [120.3, -2.6], [120.1, -2.6]];
        await RuleAsync("events/1/outline", new { outline, comment = "From the finite-fault model." });
        await RestartAsync();
        await ReportAsync("usgs", "main", 7.6);

        var zone = (await GetAsync("sequences/1"))["forecast"]["zone"];
        Assert.Equal((true, -1.4), ((bool)zone["given"], Math.Round((double)zone["latitude"], 1)));
        Assert.Contains(_monitor.Alerts.Open.Single().Zone, cell => cell.Centre.DistanceKm(new GeoPoint(-2.6, 120.2)) < 10);
    }

    [Fact]
    public async Task A_merge_and_a_split_outlive_a_restart()
    {
        await ReportAsync("usgs", "one", 6.6);
        await ReportAsync("bmkg", "two", 6.6, secondsAgo: 40);
        await RuleAsync("events/1/merge", new { duplicateId = "2", comment = "One earthquake." });
        await RestartAsync();
        await ReportAsync("bmkg", "two", 6.7, secondsAgo: 40);
        Assert.Equal(2, (int)(await GetAsync("events"))["features"].AsArray().Single()["properties"]["reports"]);

        var split = await RuleAsync("events/1/split", new { source = "bmkg", sourceId = "two", comment = "Two after all." });
        await RestartAsync();
        await ReportAsync("bmkg", "two", 6.6);
        Assert.Equal("two", (string)(await GetAsync($"events/{split["otherEventId"]}/reports"))["reports"].AsArray().Single()["sourceId"]);
    }

    [Fact]
    public async Task A_lone_implausible_report_reaches_the_operator_and_no_office_until_it_is_accepted()
    {
        await ReportAsync("mqtt/net", "huge", 9.9);
        await RestartAsync();
        await ReportAsync("mqtt/net", "small", 3, secondsAgo: 600);
        Assert.Contains("alone reports an M9.9", Issues("held event 1").Single().Text);
        Assert.Empty(_monitor.Alerts.Open);
        Assert.Empty(_monitor.Messages.GetNotices(1));

        await RuleAsync("events/1/restore", new { comment = "Confirmed by telephone." });
        await Expect.Eventually(() => Alerts.Count == 1, "the alert");
        Assert.Empty(Issues("held"));
    }

    [Fact]
    public async Task A_cancelled_alert_stays_cancelled_after_a_restart_and_is_no_all_clear()
    {
        await ReportAsync("usgs", "main", 7.5);
        var id = AlertId;
        await RuleAsync($"alerts/{id}/cancel", new { comment = "It lies under open sea." });
        await Expect.Eventually(() => Alerts.Count == 2, "the cancellation");
        Assert.Contains("Reason: It lies under open sea.", (string)Alerts[1]["text"]["body"]);
        var cap = await _http.GetStringAsync(new Uri(_monitor.Url, $"cap/{id}-2.xml"));
        Assert.Contains("<msgType>Cancel</msgType>", cap);
        Assert.DoesNotContain("AllClear", cap);

        await AdvanceAsync(TimeSpan.FromHours(1));
        await RestartAsync();
        await AdvanceAsync(TimeSpan.FromHours(1));
        Assert.Empty(_monitor.Alerts.Open);
    }

    [Fact]
    public async Task A_hold_outlives_a_restart_and_the_alert_fades_once_it_is_released()
    {
        await ReportAsync("usgs", "main", 6.0);
        var id = AlertId;
        await RuleAsync($"alerts/{id}/hold", new { minutes = 7 * 24 * 60, comment = "Rescue work goes on." });
        await RestartAsync();
        await AdvanceAsync(TimeSpan.FromDays(3));
        await AdvanceAsync(TimeSpan.FromDays(2));
        await Expect.Eventually(() => Alerts.Count > 1, "word of the hold");
        Assert.Equal(id, AlertId);
        Assert.Contains("an operator keeps this level until", (string)Alerts[^1]["text"]["body"]);

        await RuleAsync($"alerts/{id}/release", new { comment = "The work has ended." });
        await AdvanceAsync(TimeSpan.FromHours(1));
        await AdvanceAsync(TimeSpan.FromDays(1));
        Assert.Empty(_monitor.Alerts.Open);
    }

    [Fact]
    public async Task A_refused_message_can_be_retried_unless_a_later_one_has_arrived()
    {
        _office.Status = 400;
        await ReportAsync("usgs", "foreshock", 5.9);
        await Expect.Eventually(() => _monitor.Outbox.GetRefusals(Synthetic.Start).Count == 1, "the refusal");
        Assert.Equal("refused", (string)(await GetAsync("undelivered"))["undelivered"].AsArray().Single()["delivery"]["state"]);

        _office.Status = 200;
        var request = new { destination = Destination, comment = "The receiver is mended." };
        await RuleAsync($"messages/{AlertId}-1/retry", request);
        await Expect.Eventually(() => Alerts.Count == 1, "the retry");
        Assert.Empty(Issues("refused"));

        await ReportAsync("usgs", "main", 6.4);
        await Expect.Eventually(() => StateOf($"{AlertId}-2") == "delivered", "the next message");
        var (status, problem) = await PostAsync($"messages/{AlertId}-1/retry", request);
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains($"the later message {AlertId}-2", (string)problem["detail"]);
    }

    [Fact]
    public async Task A_retry_ends_a_long_wait_and_dropping_a_message_lets_the_next_go_on()
    {
        _office.Status = 410;
        await ReportAsync("usgs", "foreshock", 5.9);
        await ReportAsync("usgs", "main", 6.4);
        await Expect.Eventually(() => _office.Calls.Count == 1, "the first attempt");
        var request = new { destination = Destination, comment = "Passed on by telephone." };
        await RuleAsync($"messages/{AlertId}-1/retry", request);
        await Expect.Eventually(() => _office.Calls.Count == 2, "the second attempt, with the clock standing still");

        _office.Status = 200;
        await RuleAsync($"messages/{AlertId}-1/drop", request);
        await Expect.Eventually(() => Alerts.Count == 1, "the next message");
        Assert.Equal(($"{AlertId}-2", "dropped"), ((string)Alerts[0]["id"], StateOf($"{AlertId}-1")));
    }

    [Theory]
    [InlineData("events/1/withdraw", "{}", HttpStatusCode.BadRequest, "give a comment")]
    [InlineData("events/7/withdraw", """{"comment":"x"}""", HttpStatusCode.NotFound, "no event 7")]
    [InlineData("events/1/merge", """{"comment":"x","duplicateId":7}""", HttpStatusCode.NotFound, "no event 7")]
    [InlineData("events/1/correct", """{"comment":"x"}""", HttpStatusCode.BadRequest, "give a time")]
    [InlineData("events/1/correct", """{"comment":"x","magnitude":65}""", HttpStatusCode.BadRequest, "magnitude is 65")]
    [InlineData("events/1/correct", """{"comment":"x","time":"2900-01-01T00:00Z"}""", HttpStatusCode.BadRequest, "in the future")]
    [InlineData("events/1/correct", """{"comment":"x","depth":35}""", HttpStatusCode.BadRequest, "the member 'depth'")]
    [InlineData("events/1/correct", "[]", HttpStatusCode.BadRequest, "must be a JSON object")]
    [InlineData("events/1/outline", """{"comment":"x","outline":[[1,2]]}""", HttpStatusCode.BadRequest, "3 to 1000 corners")]
    [InlineData("events/1/outline", """{"comment":"x","outline":[[0,9],[1,9],[1,8]]}""", HttpStatusCode.BadRequest, "from the epicentre")]
    [InlineData("alerts/none/cancel", """{"comment":"x"}""", HttpStatusCode.NotFound, "no such open alert")]
    [InlineData("messages/none/drop", """{"comment":"x","destination":"mqtt"}""", HttpStatusCode.NotFound, "no such message")]
    public async Task A_bad_ruling_names_its_cause_and_leaves_no_trace(string path, string body, HttpStatusCode expected, string cause)
    {
        await ReportAsync("usgs", "main", 5);
        var (status, problem) = await PostAsync(path, JsonNode.Parse(body));

        Assert.Equal(expected, status);
        Assert.Contains(cause, (string)problem["detail"]);
        Assert.Equal(HttpStatusCode.Unauthorized, (await PostAsync(path, JsonNode.Parse(body), "wrong")).Status);
        Assert.Empty((await GetAsync("actions"))["actions"].AsArray());
        Assert.Empty((await GetAsync("ruled-events"))["events"].AsArray());
    }

    private async Task StartAsync()
    {
        var path = _folder.Write("settings.json", $$"""
            {
              "offline": true, "urls": "http://127.0.0.1:0", "mqtt": { "port": 0 }, "data": "{{_folder.Path}}",
              "regions": { "box": "118,-4,124,2" },
              "offices": { "palu": { "latitude": -0.9, "longitude": 119.9, "webhooks": "{{_office.Url}}", "language": "en" } },
              "operators": { "ani": { "token": "{{Token}}" } }
            }
            """);
        _monitor = MonitorHost.CreateLive(SettingsLoader.Load(path, []) with { TickPeriod = TimeSpan.FromHours(1) }, _database, _clock);
        await _monitor.StartAsync(default);
    }

    private async Task RestartAsync()
    {
        await Expect.Eventually(() => _monitor.Outbox.GetBacklogs().Count == 0, "the deliveries");
        await _monitor.DisposeAsync();
        await StartAsync();
    }

    private async Task ReportAsync(string source, string id, double magnitude, double secondsAgo = 0)
    {
        var report = new Report(source, id, new Origin(Synthetic.Start.AddSeconds(-secondsAgo), new GeoPoint(-0.3, 119.8), 10, magnitude));
        await _monitor.Catalog.StoreAsync(new ReportBatch { Reports = [report] }, default);
        await AdvanceAsync(TimeSpan.FromSeconds(1));
    }

    /// <summary>Returns when the alerts have been decided for the new time.</summary>
    private async Task AdvanceAsync(TimeSpan span)
    {
        var decided = new TaskCompletionSource();
        _clock.Advance(span);
        var now = _clock.GetUtcNow();
        using var subscription = _monitor.Get<CurrentForecasts>().Updates.Subscribe(outlook =>
        {
            if (outlook.Time == now)
            {
                decided.TrySetResult();
            }
        });
        _monitor.Get<PipelineInputs>().Post(new ClockTick());
        await Expect.Eventually(() => decided.Task.IsCompleted, "the decision");
    }

    private List<HealthIssue> Issues(string subject) =>
        [.. _monitor.Get<HealthIssueDetector>().Detect().Where(issue => issue.Subject.StartsWith(subject, StringComparison.Ordinal))];

    private string StateOf(string messageId) => _monitor.Outbox.GetDeliveries(messageId).Find(x => x.Destination == Destination)?.State;

    private async Task<JsonNode> GetAsync(string path) => (await SendAsync(HttpMethod.Get, path, null, Token)).Body;

    private Task<(HttpStatusCode Status, JsonNode Body)> PostAsync(string path, object body, string token = Token) =>
        SendAsync(HttpMethod.Post, path, JsonContent.Create(body), token);

    private async Task<JsonNode> RuleAsync(string path, object body)
    {
        var (status, reply) = await PostAsync(path, body);
        Assert.True(status == HttpStatusCode.OK, reply.ToJsonString());
        return reply;
    }

    private async Task<(HttpStatusCode Status, JsonNode Body)> SendAsync(HttpMethod method, string path, HttpContent content, string token)
    {
        using var request = new HttpRequestMessage(method, new Uri(_monitor.Url, $"api/v1/{path}")) { Content = content };
        request.Headers.Authorization = new("Bearer", token);
        using var response = await _http.SendAsync(request);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync()));
    }
}
