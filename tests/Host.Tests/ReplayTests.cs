using System.Text.Json.Nodes;
using Aftershock.Ingest.Formats;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests;

public class ReplayTests
{
    [Fact]
    public async Task Bengkulu_2007_is_one_alert_that_the_second_earthquake_extends_north()
    {
        var replay = await ReplayAsync(Needs.IndonesiaCatalog, "sumatra", "2007-09-01", "2007-12-01");
        var messages = replay["alerts"].AsArray();
        var raised = messages.Single(x => (string)x["issuedAt"] == "2007-09-12T11:10:26.830Z");
        var extended = messages.Single(x => (string)x["issuedAt"] == "2007-09-12T23:49:03.720Z");
        var north = new GeoPoint(-1.2, 99.8);
        var secondEpicentre = new GeoPoint(-2.625, 100.841);

        Assert.Equal(("raised", true), ((string)raised["kind"], (bool)raised["exercise"]));
        Assert.InRange((double)raised["probability"], 0.5, 1);
        Assert.StartsWith("2007-09-12T11:", (string)messages.First(x => (string)x["level"] == "very-high")["issuedAt"]);
        Assert.InRange(Peak(raised).DistanceKm(new GeoPoint(-4.438, 101.367)), 0, 20);
        Assert.Equal(("updated", (string)raised["alertId"]), ((string)extended["kind"], (string)extended["alertId"]));
        Assert.True(Area(raised).Contains(secondEpicentre));
        Assert.Equal((false, true), (Area(raised).Contains(north), Area(extended).Contains(north)));
        Assert.InRange(messages.Count(x => (string)x["alertId"] == (string)raised["alertId"]), 3, (int)replay["events"] / 15);
    }

    [Fact]
    public async Task Palu_2018_raises_an_alert_over_the_city_and_two_replays_agree()
    {
        var first = await ReplayAsync(Needs.IndonesiaCatalog, "sulawesi", "2018-09-01", "2018-10-01");
        var second = await ReplayAsync(Needs.IndonesiaCatalog, "sulawesi", "2018-09-01", "2018-10-01");
        var mainshock = first["alerts"].AsArray().Single(x => (string)x["issuedAt"] == "2018-09-28T10:02:45.250Z");

        Assert.Equal("very-high", (string)mainshock["level"]);
        Assert.True(Area(mainshock).Contains(new GeoPoint(-0.9, 119.87)));
        Assert.Equal(first.ToJsonString(), second.ToJsonString());
    }

    [Fact]
    public async Task In_lombok_2018_its_province_gets_the_series_aceh_gets_nothing_and_only_a_replay_that_is_asked_to_delivers()
    {
        using var folder = new TempFolder();
        await using var webhook = new WebhookStandIn();
        var settings = folder.Write("settings.json", $$"""
            { "offices": { "ntb": { "codes": "52", "timeZone": "WITA", "webhooks": "{{webhook.Url}}" }, "aceh": { "codes": "11" } } }
            """);
        string[] options = ["--config", settings, "--regencies", Needs.Shared("data/layers/regencies.geojson"), "--out", folder["out"]];
        var replay = await ReplayAsync(Needs.IndonesiaCatalog, "nusa-tenggara", "2018-07-20", "2018-10-01", options);
        var read = replay["offices"]["ntb"].AsArray().Select(x => (string)x["headline"]).ToList();

        Assert.Empty(replay["offices"]["aceh"].AsArray());
        Assert.Empty(webhook.Calls);
        Assert.Equal(
            ["2018-08-05T11:46:38.630Z", "2018-08-19T14:56:27.490Z"],
            replay["notices"].AsArray().Select(x => (string)x["issuedAt"]));
        Assert.Contains("Kabupaten Lombok Utara", (string)replay["offices"]["ntb"][0]["body"]);
        Assert.Contains(read, headline => headline.Contains("SANGAT TINGGI"));
        Assert.StartsWith("[LATIHAN] Berakhir", read[^1]);
        Assert.InRange(read.Count, 10, 50);
        var cap = CapRules.Check(Directory.GetFiles(folder["out"], "*.cap.xml").Select(File.ReadAllText));
        Assert.Equal(Enumerable.Repeat("Exercise", replay["alerts"].AsArray().Count), cap.Select(x => CapRules.Text(x, "status")));

        await ReplayAsync(
            Needs.IndonesiaCatalog, "nusa-tenggara", "2018-07-20", "2018-07-29", [.. options, "--deliver", "--delay", "20min"]);
        Assert.Equal("2018-07-28T23:07:38.740Z", (string)webhook.Accepted[0].Json["issuedAt"]);
        Assert.All(webhook.Accepted, call => Assert.StartsWith("[LATIHAN]", (string)call.Json["text"]["headline"]));
    }

    [Fact]
    public async Task Later_events_change_no_earlier_message_and_refits_give_new_versions()
    {
        using var folder = new TempFolder();
        var events = Synthetic.Catalog(31, Synthetic.Years(7)).Append(Synthetic.Quake("main", 2250, -1, 121, 7.4)).ToList();
        var whole = folder.Write("whole.csv", Synthetic.ToCsv(events));
        var cut = folder.Write("cut.csv", Synthetic.ToCsv(events.Where(quake => quake.Time < Synthetic.Time("2016-04-01"))));
        var messages = (await ReplayAsync(whole, "118,-4,124,2", "2016-01-01", "2016-04-01", "--refit-every", "30d"))["alerts"];
        var fromCut = (await ReplayAsync(cut, "118,-4,124,2", "2016-01-01", "2016-04-01", "--refit-every", "30d"))["alerts"];

        Assert.Contains(messages.AsArray(), x => (string)x["level"] == "very-high" && (int)x["modelVersion"] > 1);
        Assert.Equal(messages.ToJsonString(), fromCut.ToJsonString());
    }

    private static Task<JsonNode> ReplayAsync(string catalog, string region, string from, string to, params string[] more) =>
        Cli.JsonAsync(["replay", "--catalog", catalog, "--region", region, "--from", from, "--to", to, .. more]);

    private static GeoPoint Peak(JsonNode message) => new((double)message["latitude"], (double)message["longitude"]);

    private static Region Area(JsonNode message)
    {
        using var folder = new TempFolder();
        return RegionFile.Read("area", folder.Write("area.json", message["area"].ToJsonString()));
    }
}
