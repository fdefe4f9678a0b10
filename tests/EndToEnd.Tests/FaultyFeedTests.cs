using System.Text.Json.Nodes;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Microsoft.AspNetCore.Http;

namespace Aftershock.EndToEnd.Tests;

public sealed class FaultyFeedTests : IDisposable
{
    private readonly TempFolder _data = new();
    private readonly Random _changes = new(13);
    private readonly Random _faults = new(7);
    private readonly DateTimeOffset _start = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
    private int _lastId;

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task Through_random_changes_faults_and_kills_the_catalogue_ends_equal_and_a_vanished_mainshock_cancels_its_alert()
    {
        await using var usgs = new UsgsStandIn(TimeProvider.System) { Limit = 60, Fault = Fault };
        await using var webhook = new WebhookStandIn();
        await using var bmkg = new FeedStandIn(_ => (503, "down"));
        usgs.Load([.. Enumerable.Range(0, 100).Select(_ => NewQuake())]);
        usgs.Publish(new Earthquake("main", _start.AddMinutes(-30), new GeoPoint(-1, 121), 10, 7.6));
        var settings = _data.Write("settings.json", $$"""
            { "regions": { "box": "118,-4,124,2" }, "usgs": { "pollsPerComparison": 5, "historyStart": "{{_start.AddDays(-400):O}}" } }
            """);
        string[] options =
        [
            "--config", settings, "--usgs-url", $"{usgs.Url}", "--bmkg-url", $"{bmkg.Url}", "--poll-seconds", "0.1",
            "--webhook", $"{webhook.Url}",
        ];
        for (var life = 0; life < 6; life++)
        {
            using var doomed = await RunningMonitor.RunAsync(_data.Path, options);
            for (var polls = _changes.Next(2, 8); polls > 0; polls--)
            {
                ChangeSome(usgs);
                var seen = usgs.Requests.Count;
                await Expect.Eventually(() => usgs.Requests.Count > seen, "the next request");
            }

            ChangeSome(usgs);
        }

        usgs.Fault = null;
        using var monitor = await RunningMonitor.RunAsync(_data.Path, options);
        var alertId = (string)(await monitor.WaitForAsync("alerts", x => x["alerts"].AsArray().Count == 1))["alerts"][0]["alertId"];
        usgs.Entries.TryRemove("main", out _);
        var expected = usgs.Entries.Values.Where(x => !x.Deleted).Select(x => (x.Quake.Id, x.Quake.Epicentre.Latitude, x.Quake.Magnitude));

        // Three comparisons: one that may have begun already, and one for each slice. A poll's feed is its one request without a query.
        var asked = usgs.Requests.Count;
        await Expect.Eventually(() => usgs.Requests.Skip(asked).Count(query => query.Count == 0) > 15, "the comparisons");
        var stored = Events(await monitor.GetAsync("events?limit=20000")).ToList();
        Assert.Empty(expected.Except(stored));
        Assert.Empty(stored.Except(expected));
        Assert.Equal(expected.Count(), stored.Count);

        await Expect.Eventually(
            () => webhook.Accepted.Select(call => JsonNode.Parse(call.Body))
                .Any(x => ((string)x["alertId"], (string)x["kind"]) == (alertId, "cancelled")),
            "the cancellation");
        Assert.NotEmpty(bmkg.Requests);
    }

    private static IEnumerable<(string, double, double)> Events(JsonNode page) => page["features"].AsArray().Select(x =>
        ((string)x["properties"]["sourceId"], (double)x["geometry"]["coordinates"][1], (double)x["properties"]["magnitude"]));

    private Earthquake NewQuake() => new(
        $"us{++_lastId}",
        _start.AddSeconds(-_changes.Next(3 * 86_400, 390 * 86_400)),
        new GeoPoint(-4 + (6 * _changes.NextDouble()), 118 + (6 * _changes.NextDouble())),
        10,
        Math.Round(3 + (2 * _changes.NextDouble()), 1));

    private void ChangeSome(UsgsStandIn usgs)
    {
        for (var i = 0; i < 4; i++)
        {
            var live = usgs.Entries.Values
                .Where(x => !x.Deleted && x.Quake.Id != "main")
                .OrderBy(x => x.Quake.Id, StringComparer.Ordinal)
                .ToList();
            var one = live[_changes.Next(live.Count)];
            var other = live[_changes.Next(live.Count)];
            var merged = live.Find(x => x.Aliases.Length > 0);
            Action[] changes =
            [
                () => usgs.Publish(NewQuake()),
                () => usgs.Publish(one.Quake with { Magnitude = NewQuake().Magnitude, Epicentre = NewQuake().Epicentre }, one.Aliases),
                () => usgs.Publish(one.Quake with { Id = NewQuake().Id }, [.. one.Aliases, one.Quake.Id]),
                () => usgs.Publish(one.Quake, [.. one.Aliases.Concat(other.Aliases).Append(other.Quake.Id).Except([one.Quake.Id])]),
                () => Split(usgs, merged),
                () => usgs.Delete(one.Quake.Id),
                () => usgs.Delete(one.Quake.Id, nameless: true),
                () => usgs.Entries.TryRemove(one.Quake.Id, out _),
                () => usgs.Entries[one.Quake.Id] = one with { Quake = one.Quake with { Magnitude = 4 } },
                () => usgs.Load([NewQuake()]),
            ];
            changes[_changes.Next(changes.Length)]();
        }
    }

    /// <summary>The part that splits off comes back with its old update time, so no poll sees it.</summary>
    private void Split(UsgsStandIn usgs, UsgsEntry merged)
    {
        if (merged is not null)
        {
            usgs.Publish(merged.Quake, merged.Aliases[1..]);
            usgs.Load([NewQuake() with { Id = merged.Aliases[0], Time = merged.Quake.Time.AddSeconds(3) }]);
        }
    }

    private Task Fault(HttpContext context)
    {
        lock (_faults)
        {
            return _faults.Next(30) switch
            {
                0 => UsgsStandIn.Reply(context, 503, "down"),
                1 => UsgsStandIn.Reply(context, 429, "slow down"),
                2 => UsgsStandIn.Reply(context, 200, """{"type":"FeatureCollection","features":[{"type":"Fea"""),
                3 => Task.Run(context.Abort),
                4 => Task.Delay(Timeout.Infinite, context.RequestAborted),
                _ => null,
            };
        }
    }
}
