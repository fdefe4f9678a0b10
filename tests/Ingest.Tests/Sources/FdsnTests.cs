using System.Globalization;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using static System.FormattableString;

namespace Aftershock.Ingest.Tests.Sources;

public sealed class FdsnTests : IAsyncDisposable
{
    private static readonly DateTimeOffset Now = Synthetic.Years(3).To;

    private readonly FastRetryClock _clock = new(Now);
    private readonly MemoryCatalog _catalog = new();
    private readonly HttpClient _http = new();
    private readonly List<Earthquake> _events = [];
    private readonly SourceHealth _health;
    private readonly FeedStandIn _server;
    private Func<IQueryCollection, (int, string)?> _fault = _ => null;
    private Func<IEnumerable<Earthquake>, IEnumerable<Earthquake>> _cap = events => events;
    private int _limit = int.MaxValue;
    private int _noDataStatus = 204;

    public FdsnTests()
    {
        _health = new SourceHealth("feed", _clock, NullLogger.Instance);
        _server = new FeedStandIn(Answer);
    }

    private DateTimeOffset? CoveredUntil => _catalog.Coverage.Max(x => (DateTimeOffset?)x.Period.To);

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return _server.DisposeAsync();
    }

    [Theory]
    [InlineData(204, true)]
    [InlineData(404, true)]
    [InlineData(204, false)]
    public async Task An_event_is_revised_and_is_withdrawn_when_a_working_server_twice_does_not_find_it(int noData, bool supportsIds)
    {
        _noDataStatus = noData;
        _fault = query => !supportsIds && query.ContainsKey("eventid") ? (400, "unknown parameter") : null;
        _events.AddRange([Recent("1", 1), Recent("2", 20)]);
        using var source = Source();
        await source.StepAsync(default);
        _events[0] = _events[0] with { Magnitude = 6 };
        await source.StepAsync(default);
        Assert.Equal([("2", 5), ("1", 6)], _catalog.Events.Select(x => (x.Preferred.Id, x.Preferred.Origin.Magnitude.Value)));

        _events.RemoveAt(0);
        await source.StepAsync(default);
        Assert.Equal(["2", "1"], _catalog.Ids);
        await source.StepAsync(default);
        Assert.Equal(["2"], _catalog.Ids);
        Assert.Empty(_catalog.Coverage);
    }

    [Theory]
    [InlineData(204, new[] { 0.1 })]
    [InlineData(404, new[] { 0.1, 10 })]
    [InlineData(204, new[] { 0.1, 0.2, 0.3, 1, 10 })]
    [InlineData(204, new[] { 10.0 })]
    public async Task Empty_replies_withdraw_nothing_and_cover_nothing(int status, double[] ageDays)
    {
        _events.AddRange(ageDays.Select((age, i) => Recent($"e{i}", age)));
        using var source = Source(historyDays: 30);
        await source.StepAsync(default);
        _fault = _ => (status, "");
        await FailPollsAsync(source, 4);

        Assert.Equal((ageDays.Length, Now, SourceState.Failing), (_catalog.Ids.Count, CoveredUntil, _health.Status.State));
        _fault = _ => null;
        await source.StepAsync(default);
        Assert.Equal((_clock.GetUtcNow(), SourceState.Ok), (CoveredUntil, _health.Status.State));
    }

    [Fact]
    public async Task A_server_that_loses_its_newest_events_but_keeps_the_rest_withdraws_nothing()
    {
        _events.AddRange(Enumerable.Range(1, 10).Select(i => Recent($"e{i}", i / 10.0)));
        using var source = Source();
        await source.StepAsync(default);
        _events.RemoveRange(0, 3);
        await FailPollsAsync(source, 3);

        Assert.Equal(10, _catalog.Ids.Count);
    }

    [Fact]
    public async Task An_event_that_leaves_the_list_but_is_found_by_id_is_revised_and_not_withdrawn()
    {
        _events.AddRange([Recent("1", 1), Recent("2", 1.5)]);
        using var source = Source();
        await source.StepAsync(default);
        _events[0] = Recent("1", 1, longitude: 20);
        await source.StepAsync(default);
        await source.StepAsync(default);

        Assert.Equal([120, 20], _catalog.Events.Select(x => x.Preferred.Origin.Epicentre.Longitude));
    }

    [Fact]
    public async Task The_history_comes_whole_from_both_sides_of_the_antimeridian_and_under_the_servers_limit()
    {
        _limit = 10;
        _events.AddRange(Enumerable.Range(0, 100).Select(i => Recent($"e{i:00}", 1000 - (10 * i), i % 2 == 0 ? 179 : -179)));
        using var source = Source(Synthetic.Years(3).Days, new GeoBox(176, -4, 184, 2));
        await source.StepAsync(default);

        Assert.Equal(_events.Select(x => x.Id), _catalog.Ids);
        Assert.Equal([Synthetic.Years(3)], TimeWindow.Union(_catalog.Coverage.Select(x => x.Period)));
    }

    [Theory]
    [InlineData(100, "newest", 1)]
    [InlineData(37, "oldest", 1)]
    [InlineData(100, "by id", 0.005)]
    public async Task A_silently_capped_reply_is_completed(int cap, string kept, double daysApart)
    {
        _events.AddRange(Enumerable.Range(1, 300).Select(i => Recent($"e{i}", i * daysApart)));
        _cap = events => (kept switch
        {
            "newest" => events.OrderByDescending(x => x.Time),
            "oldest" => events.OrderBy(x => x.Time),
            _ => events.OrderBy(x => x.Id, StringComparer.Ordinal),
        }).Take(cap);
        using var source = Source(historyDays: 400);
        await source.StepAsync(default);

        Assert.Equal((300, SourceState.Ok), (_catalog.Ids.Count, _health.Status.State));
        Assert.Equal([new TimeWindow(Now.AddDays(-400), Now)], TimeWindow.Union(_catalog.Coverage.Select(x => x.Period)));
    }

    [Fact]
    public async Task A_cap_that_begins_after_longer_replies_does_not_hide_new_events()
    {
        _events.AddRange(Enumerable.Range(1, 20).Select(i => Recent($"old{i}", 2 + i)));
        using var source = Source(historyDays: 30);
        await source.StepAsync(default);

        _clock.Advance(TimeSpan.FromMinutes(17));
        _cap = events => events.OrderBy(x => x.Time).Take(7);
        _events.AddRange(Enumerable.Range(1, 10).Select(i => Recent($"new{i}", i / 100.0)));
        await source.StepAsync(default);

        Assert.Equal(30, _catalog.Ids.Count);
    }

    [Fact]
    public async Task A_capped_reply_that_cannot_be_split_is_a_gap()
    {
        _events.AddRange(Enumerable.Range(1, 30).Select(i => Recent($"e{i}", 100)));
        _cap = events => events.Take(20);
        using var source = Source(historyDays: 400);
        await Assert.ThrowsAsync<IncompleteReplyException>(() => source.StepAsync(default));

        Assert.Contains("has a gap", _health.Status.Error);
        Assert.DoesNotContain(_catalog.Coverage, x => x.Period.Contains(_events[0].Time));
    }

    [Fact]
    public async Task After_an_outage_the_data_are_not_fresh_until_the_gap_has_been_read()
    {
        using (var before = Source(historyDays: 30))
        {
            await before.StepAsync(default);
        }

        _clock.Advance(TimeSpan.FromDays(10));
        _events.Add(Recent("new", -9.9));
        _fault = query => Synthetic.Time(query["starttime"]) < Now ? (500, "down") : null;
        using var source = Source(historyDays: 30);
        await Assert.ThrowsAsync<FeedException>(() => source.StepAsync(default));
        Assert.Equal(("new", Now), (_catalog.Ids.Single(), CoveredUntil));

        _fault = _ => null;
        await source.StepAsync(default);
        Assert.Equal(_clock.GetUtcNow(), CoveredUntil);
    }

    [Fact]
    public async Task A_web_page_with_404_is_a_wrong_address_and_not_an_empty_catalogue()
    {
        _fault = _ => (404, "<html><title>Not Found</title></html>");
        using var source = Source(historyDays: 400);
        await Assert.ThrowsAsync<FeedException>(() => source.StepAsync(default));

        Assert.Empty(_catalog.Coverage);
    }

    [Theory]
    [InlineData("# of events: ")]
    [InlineData("Number of events: ")]
    public async Task Scedcs_header_dates_and_count_are_read(string countLabel)
    {
        var time = Now.AddHours(-1);
        var table = "#EventID | Time | Latitude | Longtitude | Depth/km | MagType | Magnitude | EventLocationName | ET | GT\n"
            + Invariant($"11 | {time:yyyy/MM/dd HH:mm:ss.ffff} | -1.5 | 120.25 | 7.2 | l | 4.6 | 7 km N of A, CA | eq | l\n")
            + Invariant($"12 | {time.AddMinutes(9):yyyy/MM/dd HH:mm:ss.ffff} | -1 | 121 | 0 | l | 2.6 | B, CA | qb | l\n");
        _fault = query => (200, Synthetic.Time(query["endtime"]) > time ? $"{table}\n{countLabel}2\n" : $"{countLabel}0\n");
        using var source = Source();
        await source.StepAsync(default);

        var quake = Assert.Single(_catalog.Events, x => x.ToEarthquake() is not null).ToEarthquake();
        Assert.Equal((time, new GeoPoint(-1.5, 120.25), 4.6), (quake.Time, quake.Epicentre, quake.Magnitude));
        Assert.Equal((2, 0), (_catalog.Ids.Count, _health.Status.Rejected));
    }

    [Theory]
    [InlineData(1, 7)]
    [InlineData(24, 73)]
    public async Task A_source_is_quiet_after_a_silence_that_is_long_for_it(double hoursApart, double quietAfterHours)
    {
        _events.AddRange(Enumerable.Range(0, 25).Select(i => Recent($"e{i}", i * hoursApart / 24)));
        using var source = Source();
        await source.StepAsync(default);
        _clock.Advance(TimeSpan.FromHours(quietAfterHours - 2));
        await source.StepAsync(default);
        Assert.Null(_health.Status.QuietSince);

        _clock.Advance(TimeSpan.FromHours(2));
        await source.StepAsync(default);
        Assert.Equal(Now, _health.Status.QuietSince);

        _events.Add(Recent("new", -quietAfterHours / 24));
        await source.StepAsync(default);
        Assert.Null(_health.Status.QuietSince);
    }

    private static Earthquake Recent(string id, double ageDays, double longitude = 120) =>
        new(id, Now.AddDays(-ageDays), new GeoPoint(-1, longitude), 10, 5);

    private async Task FailPollsAsync(FdsnSource source, int count)
    {
        for (var poll = 0; poll < count; poll++)
        {
            _clock.Advance(TimeSpan.FromMinutes(1));
            await Assert.ThrowsAsync<IncompleteReplyException>(() => source.StepAsync(default));
        }
    }

    /// <summary>As SeisComP answers: 400 to updatedafter, 413 to too many, and 204 to none.</summary>
    [Fact]
    public async Task While_the_month_cannot_be_read_the_history_does_not_chase_the_clock()
    {
        var requests = 0;
        _fault = query =>
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
            var isMonth = query["starttime"] is [var text] && Math.Abs((Now - Synthetic.Time(text)).TotalDays - 30) < 0.1;
            return isMonth || Interlocked.Increment(ref requests) > 50 ? (400, "refused") : null;
        };
        using var source = Source(historyDays: 100);
        await Assert.ThrowsAsync<FeedException>(() => source.StepAsync(default));

        Assert.InRange(requests, 2, 10);
    }

    private (int, string) Answer(HttpRequest request)
    {
        var query = request.Query;
        if (_fault(query) is { } fault)
        {
            return fault;
        }

        var byId = query.ContainsKey("eventid");
        if (query.ContainsKey("updatedafter") || (!byId && Number("maxlongitude") > 180) || request.Path != "/fdsnws/event/1/query")
        {
            return (400, "bad request");
        }

        var rows = _cap(_events.Where(x => byId ? x.Id == query["eventid"] : Matches(x)))
            .Select(x => Invariant($"{x.Id}|{x.Time.ToIso()[..^1]}|{x.Epicentre.Latitude}|{x.Epicentre.Longitude}|10|{x.Magnitude}|Laut\n"))
            .ToList();
        if (rows.Count == 0)
        {
            return (_noDataStatus, "");
        }

        return rows.Count > _limit
            ? (413, "too many")
            : (200, $"#EventID|Time|Latitude|Longitude|Depth/km|Magnitude|EventLocationName\n{string.Concat(rows)}");

        bool Matches(Earthquake x) => x.Time >= Synthetic.Time(query["starttime"]) && x.Time <= Synthetic.Time(query["endtime"])
            && x.Epicentre.Longitude >= Number("minlongitude") && x.Epicentre.Longitude <= Number("maxlongitude");

        double Number(string name) => double.Parse(query[name], CultureInfo.InvariantCulture);
    }

    private FdsnSource Source(double? historyDays = null, GeoBox? region = null)
    {
        var options = new FdsnOptions("gfz", _server.Url)
        {
            Regions = [region ?? Synthetic.Box.Bounds],
            HistoryStart = historyDays is { } days ? Now.AddDays(-days) : null,
        };
        return new FdsnSource(options, _http, _catalog, _catalog, _health, _clock);
    }
}
