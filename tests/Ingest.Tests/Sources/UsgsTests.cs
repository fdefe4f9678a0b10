using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Usgs;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Ingest.Tests.Sources;

public sealed class UsgsTests : IAsyncDisposable
{
    private static readonly TimeWindow History = Synthetic.Years(6);
    private static readonly List<Earthquake> Events = Synthetic.Catalog(21, History);

    private readonly FastRetryClock _clock = new(History.To);
    private readonly MemoryCatalog _catalog = new();
    private readonly HttpClient _http = new();
    private readonly UsgsStandIn _usgs;
    private readonly SourceHealth _health;
    private GeoBox _region = Synthetic.Box.Bounds;

    public UsgsTests()
    {
        _usgs = new UsgsStandIn(_clock) { Limit = 40 };
        _usgs.Load(Events);
        _health = new SourceHealth("usgs", _clock, NullLogger.Instance);
    }

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return _usgs.DisposeAsync();
    }

    [Fact]
    public async Task The_history_is_split_under_the_limit_and_arrives_whole()
    {
        await StepAsync();

        Assert.True(Events.Count > 5 * _usgs.Limit);
        AssertMatchesUsgs();
        Assert.Equal([History], TimeWindow.Union(_catalog.Coverage.Select(x => x.Period)));
    }

    [Fact]
    public async Task A_download_that_breaks_off_shows_its_progress_and_resumes_where_it_stopped()
    {
        _usgs.Fault = context => IsHistory(context.Request.Query) && _usgs.Requests.Count > 12
            ? UsgsStandIn.Reply(context, 500, "down")
            : null;
        await Assert.ThrowsAsync<FeedException>(() => StepAsync());
        var status = _health.Status;
        var storedFrom = _catalog.Coverage.Min(x => x.Period.From);

        _usgs.Fault = null;
        _usgs.Requests.Clear();
        await StepAsync();

        Assert.Equal((SourceState.Failing, "USGS answered 500: down (while downloading the history)"), (status.State, status.Error));
        Assert.InRange(status.Progress.Value, 0.05, 0.95);
        Assert.All(_usgs.Requests.Where(IsHistory), query => Assert.True(Synthetic.Time(query["endtime"]) <= storedFrom.AddSeconds(1)));
        AssertMatchesUsgs();
    }

    [Fact]
    public async Task Polls_see_old_events_revised_late_ones_merges_and_deletions()
    {
        await StepAsync();
        _clock.Advance(TimeSpan.FromMinutes(1));
        _usgs.Publish(Events[0] with { Magnitude = 6.6 });
        _usgs.Publish(Events[1] with { Magnitude = 1.9 });
        _usgs.Publish(Events[2] with { Epicentre = new GeoPoint(6, 121) });
        _usgs.Publish(Events[3] with { Id = "renamed" }, Events[3].Id);
        _usgs.Publish(Events[4], Events[5].Id);
        _usgs.Publish(Synthetic.Quake("late", 100, -1, 120, 5));
        _usgs.Publish(Events[8] with { Id = "renamed-then-deleted" }, Events[8].Id);
        _usgs.Delete("renamed-then-deleted");
        _usgs.Delete(Events[6].Id);
        _usgs.Delete(Events[7].Id, nameless: true);
        await StepAsync();

        AssertMatchesUsgs();
    }

    [Fact]
    public async Task Reconciliation_repairs_what_no_poll_can_see()
    {
        await StepAsync();
        _catalog.Withdraw(new Withdrawal("usgs", Events[0].Id, null, null));
        _usgs.Entries.TryRemove(Events[1].Id, out _);
        _usgs.Entries[Events[2].Id] = new UsgsEntry(Events[2], Events[2].Time) { Deleted = true };
        _usgs.Load([Events[3] with { Magnitude = 6.6 }, Events[4] with { Magnitude = 1 }, Synthetic.Quake("unannounced", 9, -1, 120, 5)]);
        _usgs.Publish(Events[5] with { Epicentre = new GeoPoint(40, 10) });
        await StepAsync();
        Assert.Contains(Events[1].Id, _catalog.Ids);

        await StepAsync(_catalog);
        AssertMatchesUsgs();
    }

    [Fact]
    public async Task Reconciliation_works_back_through_a_long_catalogue_a_slice_at_a_time()
    {
        _usgs.Limit = 20_000;
        _usgs.Load(Enumerable.Range(0, 3500).Select(i => Synthetic.Quake($"many{i}", 1 + (i / 2.0), -1, 120, 3)));
        await StepAsync();
        _usgs.Entries.TryRemove("many0", out _);
        var options = new UsgsOptions { Url = _usgs.Url, HistoryStart = History.From, Regions = [_region], PollsPerComparison = 1 };
        using var source = new UsgsSource(options, _http, _catalog, _health, _clock, NullLogger.Instance) { Archive = _catalog };
        var rounds = 0;
        for (; rounds < 10 && _catalog.Ids.Contains("many0"); rounds++)
        {
            await source.StepAsync(default);
        }

        Assert.Equal(_usgs.Entries.Count / 1000, rounds);
    }

    [Fact]
    public async Task After_a_long_outage_it_catches_up_on_more_than_one_reply_can_hold()
    {
        await StepAsync();
        _usgs.Fault = context => UsgsStandIn.Reply(context, 503, "down");
        foreach (var quake in Synthetic.Catalog(22, new TimeWindow(History.To, History.To.AddYears(2))))
        {
            _clock.SetUtcNow(quake.Time > _clock.GetUtcNow() ? quake.Time : _clock.GetUtcNow());
            _usgs.Publish(quake);
        }

        await Assert.ThrowsAsync<FeedException>(() => StepAsync());
        Assert.Equal(History.To, _catalog.Coverage.Max(x => x.Period.To));
        _usgs.Fault = null;
        await StepAsync();

        AssertMatchesUsgs();
    }

    [Theory]
    [InlineData(503, 400)]
    [InlineData(504, 100)]
    public async Task A_query_too_large_for_the_server_is_split_and_a_transient_fault_is_retried(int status, int maxDays)
    {
        _usgs.Fault = context => _usgs.Requests.Count == 2 || Days(context.Request.Query) > maxDays
            ? UsgsStandIn.Reply(context, status, "")
            : null;
        await StepAsync();

        AssertMatchesUsgs();
        Assert.Equal([History], TimeWindow.Union(_catalog.Coverage.Select(x => x.Period)));
        Assert.InRange(_usgs.Requests.Count(query => Days(query) > maxDays), 1, 15);
    }

    [Fact]
    public async Task A_silently_capped_history_arrives_whole()
    {
        _usgs.Limit = 20_000;
        _usgs.SilentCap = 23;
        await StepAsync();

        AssertMatchesUsgs();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task While_queries_for_deletions_get_504_new_events_arrive_and_the_data_stay_fresh(bool hasFeeds)
    {
        _usgs.HasFeeds = hasFeeds;
        await StepAsync();
        _usgs.Fault = context => context.Request.Query.ContainsKey("includedeleted") ? UsgsStandIn.Reply(context, 504, "timeout") : null;
        _clock.Advance(TimeSpan.FromHours(38));
        PublishNow("new");
        _usgs.Publish(Events[^1] with { Id = "far", Time = _clock.GetUtcNow(), Epicentre = new GeoPoint(35, -118) });
        _usgs.Delete(Events[^1].Id);
        await Assert.ThrowsAsync<FeedException>(() => StepAsync());

        Assert.Equal("new", _catalog.Ids[^1]);
        Assert.Equal([History with { To = _clock.GetUtcNow() }], TimeWindow.Union(_catalog.Coverage.Select(x => x.Period)));
        Assert.Equal("USGS answered 504: timeout (while asking for revisions and deletions)", _health.Status.Error);

        // The sweep resumes from where it stopped, and not from the end of the feed's coverage.
        _clock.Advance(TimeSpan.FromHours(1));
        await Assert.ThrowsAsync<FeedException>(() => StepAsync());
        _usgs.Fault = null;
        _usgs.Entries.TryRemove("far", out _);
        await StepAsync();
        AssertMatchesUsgs();
    }

    [Fact]
    public async Task The_feed_alone_sees_a_new_event_but_does_not_cover_a_gap_that_it_cannot_reach()
    {
        await StepAsync();
        _usgs.Fault = context => context.Request.QueryString.HasValue ? UsgsStandIn.Reply(context, 500, "down") : null;
        _clock.Advance(TimeSpan.FromDays(31));
        PublishNow("new");
        await Assert.ThrowsAsync<FeedException>(() => StepAsync());

        Assert.Contains("new", _catalog.Ids);
        Assert.Equal(History.To, _catalog.Coverage.Max(x => x.Period.To));
    }

    [Fact]
    public async Task An_event_that_is_in_the_feed_before_it_is_searchable_is_not_withdrawn()
    {
        await StepAsync();
        _clock.Advance(TimeSpan.FromMinutes(2));
        _usgs.Entries["new"] = new UsgsEntry(Events[0] with { Id = "new", Time = _clock.GetUtcNow().AddMinutes(-1) }, _clock.GetUtcNow());

        // The feed is read first, and every later request goes to the event service.
        _usgs.Fault = context =>
        {
            if (context.Request.QueryString.HasValue)
            {
                _usgs.Entries.TryRemove("new", out _);
            }

            return null;
        };
        await StepAsync(_catalog);

        Assert.Contains("new", _catalog.Ids);
    }

    [Fact]
    public async Task The_sweep_alone_sees_a_new_event_that_the_feed_leaves_out()
    {
        await StepAsync();
        _usgs.Fault = context => context.Request.QueryString.HasValue ? null : UsgsStandIn.Reply(context, 200, """{"features":[]}""");
        PublishNow("new");
        await StepAsync();

        AssertMatchesUsgs();
    }

    [Fact]
    public async Task Stubs_are_looked_up_by_id()
    {
        await StepAsync();
        var now = _clock.GetUtcNow();
        _usgs.Entries["late"] = new UsgsEntry(Events[0] with { Id = "late", Time = now.AddDays(-3) }, now) { Stub = true };
        _usgs.Entries[Events[1].Id] = new UsgsEntry(Events[1], now) { Stub = true, Deleted = true };
        await StepAsync();

        AssertMatchesUsgs();
        Assert.Empty(_catalog.Rejections);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10_000)]
    public async Task A_server_that_has_lost_its_newest_events_withdraws_none_and_covers_nothing_until_they_are_back(int lostCount)
    {
        await StepAsync();
        var lost = Events.TakeLast(lostCount).ToList();
        lost.ForEach(quake => _usgs.Entries.TryRemove(quake.Id, out _));
        using var source = CreateSource(_catalog);
        for (var poll = 0; poll < 3; poll++)
        {
            await Assert.ThrowsAsync<IncompleteReplyException>(() => source.StepAsync(default));
            _clock.Advance(TimeSpan.FromMinutes(1));
        }

        Assert.Equal(Events.Count, _catalog.Ids.Count);
        Assert.Equal(History.To, _catalog.Coverage.Max(x => x.Period.To));
        Assert.Contains($"no longer lists {lost.Count} ", _health.Status.Error);

        _usgs.Load(lost);
        await source.StepAsync(default);
        await source.StepAsync(default);
        AssertMatchesUsgs();
        Assert.Equal(_clock.GetUtcNow(), _catalog.Coverage.Max(x => x.Period.To));
    }

    [Fact]
    public async Task A_missing_event_stays_while_no_id_at_all_is_found()
    {
        await StepAsync();
        _usgs.Entries.TryRemove(Events[^1].Id, out _);
        _usgs.Fault = context => context.Request.Query.ContainsKey("eventid") ? UsgsStandIn.Reply(context, 404, "Not Found") : null;
        await Assert.ThrowsAsync<IncompleteReplyException>(() => StepAsync(_catalog));

        Assert.Contains(Events[^1].Id, _catalog.Ids);
    }

    [Fact]
    public async Task A_slow_comparison_does_not_undo_a_revision_that_arrives_meanwhile()
    {
        await StepAsync();
        var stored = _catalog.Events[^1].Preferred;
        var revised = stored with { Origin = stored.Origin with { Magnitude = 7.7 }, UpdatedAt = _clock.GetUtcNow() };
        _usgs.Fault = context =>
        {
            if (IsHistory(context.Request.Query))
            {
                _catalog.Add(revised);
            }

            return null;
        };
        await StepAsync(_catalog);

        Assert.Equal(revised, _catalog.Events[^1].Preferred);
    }

    [Theory]
    [InlineData("""{"type":"FeatureCollection","features":[{"ty""", "not valid JSON")]
    [InlineData("<html>Sign in to the network</html>", "not valid JSON")]
    [InlineData("""{"metadata":{"count":3},"features":[]}""", "0 of the 3 events")]
    public async Task A_malformed_reply_is_counted_and_covers_nothing(string body, string reason)
    {
        _usgs.Fault = context => UsgsStandIn.Reply(context, 200, body);
        await Assert.ThrowsAsync<MalformedReplyException>(() => StepAsync());

        // The query for new events and the sweep each got one.
        Assert.Equal((SourceState.Failing, 2), (_health.Status.State, _health.Status.Rejected));
        Assert.Contains(reason, _health.Status.Error);
        Assert.Empty(_catalog.Coverage);
    }

    [Fact]
    public async Task New_events_arrive_while_a_download_of_history_stalls()
    {
        _usgs.Fault = context => IsHistory(context.Request.Query) ? Task.Delay(Timeout.Infinite, context.RequestAborted) : null;
        var options = new UsgsOptions { Url = _usgs.Url, HistoryStart = History.From, Regions = [_region] };
        var clock = new FakeTimeProvider(History.To);
        using var source = new UsgsSource(
            options with { PollInterval = TimeSpan.FromMilliseconds(1) }, _http, _catalog, _health, clock, NullLogger.Instance);
        await source.StartAsync(default);
        await Expect.Eventually(() => _usgs.Requests.Any(IsHistory), "the download");
        PublishNow("new");
        await Expect.Eventually(
            () =>
            {
                clock.Advance(TimeSpan.FromMilliseconds(1));
                return _catalog.Ids.Contains("new");
            },
            "the new event");
        await source.StopAsync(default);

        Assert.Single(_usgs.Requests, IsHistory);
        Assert.Equal(SourceState.Downloading, _health.Status.State);
    }

    [Fact]
    public async Task The_first_poll_after_an_outage_of_the_whole_service_gets_everything()
    {
        using var source = CreateSource();
        _usgs.Fault = context => UsgsStandIn.Reply(context, 500, "down");
        await FailPollsAsync(source, 10);
        PublishNow("new");
        _usgs.Fault = null;
        await source.StepAsync(default);

        AssertMatchesUsgs();
    }

    [Fact]
    public async Task A_region_across_the_antimeridian_gets_both_sides()
    {
        _region = new GeoBox(176, -22, 184, -16);
        _usgs.Load([Synthetic.Quake("west", 1, -20, 178, 5), Synthetic.Quake("east", 2, -20, -178, 5)]);
        await StepAsync();

        Assert.Equal(["west", "east"], _catalog.Ids);
    }

    [Theory]
    [InlineData(124, false)]
    [InlineData(120, true)]
    public async Task An_imported_file_spares_the_download_only_if_it_spans_the_regions(double east, bool downloads)
    {
        var imported = new Coverage(Coverage.FileSource, _region with { East = east }, 4, Synthetic.Years(5));
        await _catalog.StoreAsync(new ReportBatch { Coverage = imported }, default);
        await StepAsync();

        Assert.Equal(downloads, _catalog.Ids.Contains(Events[0].Id));
        Assert.Contains(Events[^1].Id, _catalog.Ids);
    }

    [Fact]
    public async Task What_was_deleted_since_a_file_was_exported_goes_at_the_first_poll()
    {
        var exported = new Report("usgs", Events[0].Id, new Origin(Events[0].Time, Events[0].Epicentre, null, 5));
        var coverage = new Coverage(Coverage.FileSource, _region, 4, Synthetic.Years(5));
        await _catalog.StoreAsync(new ReportBatch { Reports = [exported], Coverage = coverage }, default);
        _usgs.Entries[exported.Id] = new UsgsEntry(Events[0], Synthetic.Years(5.5).To) { Deleted = true };
        await StepAsync();

        Assert.DoesNotContain(exported.Id, _catalog.Ids);
    }

    private static bool IsHistory(IQueryCollection query) => !query.ContainsKey("updatedafter")
        && query.ContainsKey("endtime")
        && Synthetic.Time(query["starttime"]) < History.To.AddDays(-31);

    private static double Days(IQueryCollection query) =>
        query.ContainsKey("endtime") ? (Synthetic.Time(query["endtime"]) - Synthetic.Time(query["starttime"])).TotalDays : 0;

    private void PublishNow(string id) => _usgs.Publish(Events[0] with { Id = id, Time = _clock.GetUtcNow().AddSeconds(-30) });

    /// <summary>Each step is a new instance, as after a restart.</summary>
    private async Task StepAsync(IReportArchive archive = null)
    {
        using var source = CreateSource(archive);
        await source.StepAsync(default);
    }

    private async Task FailPollsAsync(UsgsSource source, int count)
    {
        for (var i = 0; i < count; i++)
        {
            await Assert.ThrowsAsync<FeedException>(() => source.StepAsync(default));
            _clock.Advance(TimeSpan.FromMinutes(1));
        }
    }

    private UsgsSource CreateSource(IReportArchive archive = null)
    {
        var options = new UsgsOptions { Url = _usgs.Url, HistoryStart = History.From, Regions = [_region] };
        return new UsgsSource(options, _http, _catalog, _health, _clock, NullLogger.Instance) { Archive = archive };
    }

    private void AssertMatchesUsgs()
    {
        var expected = _usgs.Entries.Values.Where(x => !x.Deleted).Select(x => (x.Quake.Id, x.Quake.Epicentre, (double?)x.Quake.Magnitude));
        Assert.Equal((SourceState.Ok, null), (_health.Status.State, _health.Status.Error));
        Assert.Equal(
            expected.ToHashSet(),
            [.. _catalog.Events.Select(x => (x.Preferred.Id, x.Preferred.Origin.Epicentre, x.Preferred.Origin.Magnitude))]);
    }
}
