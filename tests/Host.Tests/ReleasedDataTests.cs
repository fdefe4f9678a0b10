using System.Text.Json;
using System.Text.Json.Nodes;
using Aftershock.Alerting.Channels;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests;

/// <summary>Today's program opens what each release stored, and finds in it what that release found.</summary>
public sealed class ReleasedDataTests
{
    // As in each release's settings.json, and in record.py.
    private static readonly Region Coast = Region.FromBox("coast", 119.8, -1.2, 121.2, 0.2);
    private static readonly ModelledRange Range = new(4.5, 80);
    private static readonly GeoPoint IntensityPlace = new(-0.55, 120.45);

    public static TheoryData<string> Releases => [.. ReleaseNames];

    public static MatrixTheoryData<string, ReleasedForm> Stores => new(ReleaseNames, [ReleasedForm.DataFolder, ReleasedForm.PostgresDump]);

    public static MatrixTheoryData<string, ReleasedForm> StoresAndBackups => new(ReleaseNames, Enum.GetValues<ReleasedForm>());

    private static IEnumerable<string> ReleaseNames => Directory.GetDirectories(ReleasedStore.Root).Select(Path.GetFileName);

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task The_monitor_gives_the_same_answers_delivers_what_waits_and_continues_the_open_alert(string release, ReleasedForm form)
    {
        using var released = await ReleasedStore.LoadAsync(release, form);
        using var folder = CopyOf(release);
        using var mail = new MailServer();
        await using var telegram = new TelegramStandIn();
        using var monitor = await RunningMonitor.StartAsync(
            ["run", "--offline", "--config", WriteSettings(folder, mail, telegram), .. released.Store.Options]);
        monitor.Http.DefaultRequestHeaders.Add("Authorization", "Bearer a-token-for-tests-only");
        await monitor.WaitForAsync("status", status => (bool)status["ready"]);

        foreach (var (route, expected) in released.Recorded["answers"].AsObject())
        {
            var actual = await monitor.GetAsync(route);

            // A refit is long overdue, so there may be a newer model already.
            (actual["models"] as JsonArray)?.RemoveAll(x => (int)x["model"]["version"] > (int)expected["models"][0]["model"]["version"]);
            AssertIncludes(expected, actual, route);
        }

        var alert = released.Recorded["answers"]["alerts"]["alerts"][0];
        await monitor.WaitForAsync($"messages/{alert["id"]}/deliveries", reply =>
            reply["deliveries"].AsArray().Count(x => (string)x["recipient"] == "harbour" && (string)x["state"] == "delivered") == 2);
        const string EditedLine = "- Close the pier: level very-high, about 95%.";
        Assert.Contains(EditedLine, Assert.Single(telegram.Accepted.Select(x => (string)x["text"]), x => x.Contains($"{alert["id"]}")));
        Assert.Contains(EditedLine, Assert.Single(mail.Accepted.Select(x => x.TextBody), x => x.Contains($"{alert["id"]}")));

        using var probe = await MqttProbe.ConnectAsync(monitor.MqttPort);
        await probe.PublishAsync("aftershock/events/north", Synthetic.Message("today", DateTimeOffset.UtcNow, -0.8, 120.2, 7.4));
        var open = await monitor.WaitForAsync("alerts", reply => reply["alerts"].AsArray().Any(x => $"{x["id"]}" != $"{alert["id"]}"));
        var next = Assert.Single(open["alerts"].AsArray());
        Assert.Equal(($"{alert["alertId"]}", "updated"), ($"{next["alertId"]}", $"{next["kind"]}"));
        Assert.True((int)next["sequence"] > (int)alert["sequence"]);

        // The new earthquake took a new id, and the operators were not told again of the trouble that they knew.
        var eventCount = (int)released.Recorded["answers"]["events?limit=20"]["numberMatched"];
        Assert.Equal(eventCount + 1, (int)(await monitor.GetAsync("events"))["numberMatched"]);
        var trouble = Assert.Single(released.Recorded["troubles"].AsArray());
        var troubles = (await monitor.GetAsync("status"))["troubles"].AsArray();
        AssertIncludes(trouble, Assert.Single(troubles, x => $"{x["subject"]}" == $"{trouble["subject"]}"), "trouble");
    }

    [Theory]
    [MemberData(nameof(StoresAndBackups))]
    public async Task Alerts_silences_routings_and_queues_are_as_the_release_left_them(string release, ReleasedForm form)
    {
        using var released = await ReleasedStore.LoadAsync(release, form);
        using var database = released.Store.Open();
        var recorded = released.Recorded;
        var alerts = new AlertRepository(database);
        var outbox = new Outbox(database);

        var alert = Assert.Single(alerts.GetOpenAlerts());
        AssertIncludes(recorded["answers"]["alerts"]["alerts"][0], JsonNode.Parse(alert.Message.ToJson()), "alert");
        Assert.Contains(alert.Zone, cell => (cell.Column, cell.Row) == (1202, -8));
        var silences = new OperatorActionRepository(database).GetActiveSilences(Synthetic.Time((string)recorded["time"]));
        Assert.Equal("valley", Assert.Single(silences).Office);
        AssertIncludes(recorded["silences"], ToJson(silences), "silences");
        foreach (var (id, expected) in recorded["deliveries"].AsObject())
        {
            AssertIncludes(expected["routings"], ToJson(alerts.GetRoutings(id)), $"routings of {id}");

            // Failed attempts went on being counted until the release stopped.
            expected["deliveries"].AsArray().ToList().ForEach(delivery => delivery.AsObject().Remove("failures"));
            AssertIncludes(expected["deliveries"], ToJson(outbox.GetDeliveries(id)), $"deliveries of {id}");
        }

        // A queue is named by a digest of its address, so the same address must still lead to the same queue.
        using var http = new HttpClient();
        var webhook = new WebhookChannel(http, new Uri((string)recorded["webhook"])) { Reader = new Reader("harbour", _ => null) };
        Assert.Equal((string)recorded["answers"]["notices"]["notices"].AsArray()[^1]["id"], outbox.NextFor(webhook.Destination).Message.Id);
    }

    [Theory]
    [MemberData(nameof(StoresAndBackups))]
    public async Task The_stored_model_and_catalogue_give_the_forecast_that_the_release_gave(string release, ReleasedForm form)
    {
        using var released = await ReleasedStore.LoadAsync(release, form);
        using var database = released.Store.Open();
        var expected = released.Recorded["intensity"];
        var catalog = new CatalogRepository(database);
        var models = new ModelRepository(database, Range);
        var model = models.Latest(Coast);
        var forecaster = new RegionForecaster(new RegionGrid(Coast, marginKm: 40), model);
        var cache = new ReleasedCache(Path.Combine(ReleasedStore.Root, release, "sqlite", "data", "cache", "coast.field"));
        forecaster.Load(catalog.Select(4, withUsgs: true, x => x.ToEarthquake()), form == ReleasedForm.DataFolder ? cache : null);
        var forecast = forecaster.Forecast(Synthetic.Time((string)expected["time"]), TimeSpan.FromHours(36));
        var cell = forecast.Grid.Cells.IndexOf(IntensityPlace).Value;

        Assert.Equal(((int)expected["modelVersion"], (long)expected["catalogRevision"]), (model.Version, catalog.Revision));
        Expect.Close((double)expected["backgroundPerDayPerKm2"], forecast.BackgroundPerDayPerKm2[cell], 1e-3, "background");
        Expect.Close((double)expected["ratePerDayPerKm2"], forecast.RatesPerDayPerKm2[cell], 1e-3, "rate");
        Expect.Close((double)expected["probability"], forecast.ChancesWithin(cell, 40, 5.2).Now, 1e-3, "probability");
        Assert.Equal(["file", "mqtt"], catalog.Coverage.Select(coverage => coverage.Source).Order());
        var history = catalog.Coverage.Single(coverage => coverage.Source == "file").Period;
        Assert.Equal(model.DataEnd, history.To);
        Assert.Equal(history.Days, models.LastAttempt(Coast).ObservedDays, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_setting_of_the_release_is_still_accepted(string release)
    {
        using var folder = CopyOf(release);
        using var certificate = TestCertificate.WriteTo(folder);

        // An unknown setting is an error, so one that was renamed or dropped fails the check.
        var single = await Cli.JsonAsync("config", "check", "--config", folder["settings-single-node.json"]);
        var several = await Cli.JsonAsync("config", "check", "--config", folder["settings-several-nodes.json"]);

        AssertIncludes(JsonNode.Parse("""{"regions":["coast","islands","java"],"offices":3,"operators":2,"warnings":[]}"""), single, "one");
        AssertIncludes(JsonNode.Parse("""{"store":"PostgreSQL","warnings":[]}"""), several, "several");
    }

    private static TempFolder CopyOf(string release)
    {
        var folder = new TempFolder();
        ReleasedStore.CopyFolder(Path.Combine(ReleasedStore.Root, release), folder.Path);
        return folder;
    }

    /// <summary>The release's settings with stand-ins, and without what would replace the recorded cluster model and forecasts.</summary>
    private static string WriteSettings(TempFolder folder, MailServer mail, TelegramStandIn telegram)
    {
        var settings = JsonNode.Parse(File.ReadAllText(folder["settings.json"]));
        settings["smtp"]["host"] = "127.0.0.1";
        settings["smtp"]["port"] = mail.Port;
        settings["telegram"]["url"] = telegram.Url.AbsoluteUri;
        settings["offices"]["harbour"].AsObject().Remove("webhooks");
        settings["layers"].AsObject().Remove("faults");
        settings["mqtt"]["completeCatalog"] = false;
        settings["shaking"] = new JsonObject { ["enabled"] = false };
        return folder.Write("settings.json", settings.ToJsonString());
    }

    private static JsonNode ToJson<T>(T value) => JsonSerializer.SerializeToNode(value, JsonConventions.Options);

    /// <summary>The two are equal, except that today's objects may have more members.</summary>
    private static void AssertIncludes(JsonNode expected, JsonNode actual, string path)
    {
        if (expected is JsonObject members && actual is JsonObject)
        {
            foreach (var (name, value) in members)
            {
                Assert.True(actual.AsObject().ContainsKey(name), $"{path}.{name} is missing");
                AssertIncludes(value, actual[name], $"{path}.{name}");
            }
        }
        else if (expected is JsonArray items && actual is JsonArray actualItems && items.Count == actualItems.Count)
        {
            for (var i = 0; i < items.Count; i++)
            {
                AssertIncludes(items[i], actualItems[i], $"{path}[{i}]");
            }
        }
        else
        {
            Assert.True(JsonNode.DeepEquals(expected, actual), $"{path} was {expected?.ToJsonString()} and is {actual?.ToJsonString()}");
        }
    }

    /// <summary>A later version may discard the cache, but must not misread it.</summary>
    private sealed class ReleasedCache(string path) : IFieldShelf
    {
        public void Read(Action<Stream> read)
        {
            using var file = File.OpenRead(path);
            read(file);
        }

        public void Write(Action<Stream> write) => write(Stream.Null);
    }
}
