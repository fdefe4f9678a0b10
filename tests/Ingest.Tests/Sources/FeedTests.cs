using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Bmkg;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using static System.FormattableString;

namespace Aftershock.Ingest.Tests.Sources;

public sealed class FeedTests : IDisposable
{
    private static readonly DateTimeOffset Now = Synthetic.Years(3).To;

    private readonly FakeTimeProvider _clock = new(Now);
    private readonly MemoryCatalog _catalog = new();
    private readonly HttpClient _http = new();
    private readonly SourceHealth _health;

    public FeedTests() => _health = new SourceHealth("feed", _clock, NullLogger.Instance);

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task A_bmkg_revision_replaces_its_first_bulletin_while_another_feed_is_broken()
    {
        var time = Now.AddMinutes(-5);
        var feed = FeedStandIn.Bmkg((time, -7.59, 122.26, 7.5));
        await using var bmkg = new FeedStandIn(request => (200, request.Path == "/DataMKG/TEWS/gempadirasakan.json" ? "<html>" : feed));
        using var source = new BmkgSource(new BmkgOptions { Url = bmkg.Url }, _http, _catalog, _health, _clock);
        await PollAndFailAsync();
        var first = _catalog.Events.Single();

        feed = FeedStandIn.Bmkg((time.AddSeconds(9), -7.7, 122.3, 6.6), (time.AddSeconds(-2), -7.5, 122.2, 7.3));
        await PollAndFailAsync();
        feed = FeedStandIn.Bmkg((time, -7.59, 122.26, 7.5));
        await PollAndFailAsync();

        Assert.Equal(
            [(first.Id, 7.3, 2), (first.Id + 1, 6.6, 1)],
            _catalog.Events.Select(x => (x.Id, x.Preferred.Origin.Magnitude.Value, x.ReportCount)));
        Assert.Equal((SourceState.Failing, "<html>"), (_health.Status.State, _catalog.Rejections[0].Content));
        Assert.Empty(_catalog.Coverage);

        async Task PollAndFailAsync()
        {
            await Assert.ThrowsAsync<MalformedReplyException>(() => source.StepAsync(default));
            _clock.Advance(TimeSpan.FromMinutes(1));
        }
    }

    [Fact]
    public async Task An_fdsn_event_is_revised_and_is_withdrawn_only_when_missing_twice()
    {
        List<Earthquake> events = [Recent("1", 1, 120), Recent("2", 20, 121)];
        await using var server = Fdsn(events);
        using var source = Source(new FdsnOptions("gfz", server.Url) { Regions = [Synthetic.Box.Bounds] });
        await source.StepAsync(default);
        events[0] = events[0] with { Magnitude = 6 };
        await source.StepAsync(default);
        Assert.Equal([("2", 5), ("1", 6)], _catalog.Events.Select(x => (x.Preferred.Id, x.Preferred.Origin.Magnitude.Value)));

        events.RemoveAt(0);
        await source.StepAsync(default);
        Assert.Equal(["2", "1"], _catalog.Ids);
        await source.StepAsync(default);
        Assert.Equal(["2"], _catalog.Ids);
        Assert.Empty(_catalog.Coverage);
    }

    [Fact]
    public async Task An_fdsn_history_comes_whole_from_both_sides_of_the_antimeridian_and_under_the_servers_limit()
    {
        var events = Enumerable.Range(0, 100).Select(i => Recent($"e{i:00}", 1000 - (10 * i), i % 2 == 0 ? 179 : -179)).ToList();
        await using var server = Fdsn(events);
        using var source = Source(
            new FdsnOptions("own", server.Url) { Regions = [new GeoBox(176, -4, 184, 2)], HistoryStart = Synthetic.Start });
        while (await source.StepAsync(default) == Now)
        {
            Assert.Equal(SourceState.Downloading, _health.Status.State);
        }

        Assert.Equal(events.Select(x => x.Id), _catalog.Ids);
        Assert.Equal([Synthetic.Years(3)], TimeWindow.Union(_catalog.Coverage.Select(x => x.Period)));
    }

    private static Earthquake Recent(string id, double ageDays, double longitude) =>
        new(id, Now.AddDays(-ageDays), new GeoPoint(-1, longitude), 10, 5);

    /// <summary>As SeisComP answers: 400 to updatedafter, 413 to too many, and 204 to none.</summary>
    private static FeedStandIn Fdsn(List<Earthquake> events) => new(request =>
    {
        var query = request.Query;
        var west = Number("minlongitude");
        var east = Number("maxlongitude");
        var rows = events
            .Where(x => x.Time >= Synthetic.Time(query["starttime"]) && x.Time <= Synthetic.Time(query["endtime"]))
            .Where(x => x.Epicentre.Longitude >= west && x.Epicentre.Longitude <= east)
            .Select(x => Invariant($"{x.Id}|{x.Time.ToIso()[..^1]}|{x.Epicentre.Latitude}|{x.Epicentre.Longitude}|10|{x.Magnitude}|Laut\n"))
            .ToList();
        if (query.ContainsKey("updatedafter") || east > 180 || request.Path != "/fdsnws/event/1/query")
        {
            return (400, "bad request");
        }

        return rows.Count switch
        {
            > 10 => (413, "too many"),
            0 => (204, ""),
            _ => (200, $"#EventID|Time|Latitude|Longitude|Depth/km|Magnitude|EventLocationName\n{string.Concat(rows)}"),
        };

        double Number(string name) => double.Parse(query[name], System.Globalization.CultureInfo.InvariantCulture);
    });

    private FdsnSource Source(FdsnOptions options) => new(options, _http, _catalog, _catalog, _health, _clock);
}
