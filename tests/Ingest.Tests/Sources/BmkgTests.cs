using System.Net;
using System.Text.Json;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Bmkg;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Row = (System.DateTimeOffset Time, double Latitude, double Longitude, double Magnitude);

namespace Aftershock.Ingest.Tests.Sources;

public sealed class BmkgTests : IDisposable
{
    private const string Strong = "gempaterkini";
    private const string Felt = "gempadirasakan";
    private const string Latest = "autogempa";

    private static readonly DateTimeOffset Now = Synthetic.Time("2021-12-14T04:00:00");
    private static readonly Row First = At(0, 0, 7.9);

    private readonly FakeTimeProvider _clock = new(Now);
    private readonly MemoryCatalog _catalog = new();
    private readonly Server _server = new();
    private readonly HttpClient _http;
    private readonly SourceHealth _health;
    private BmkgSource _source;

    public BmkgTests()
    {
        _http = new HttpClient(_server);
        _health = new SourceHealth("bmkg", _clock, NullLogger.Instance);
        Restart();
    }

    private IEnumerable<(long Id, double Magnitude)> Events => _catalog.Events.Select(x => (x.Id, x.Preferred.Origin.Magnitude.Value));

    public void Dispose()
    {
        _source.Dispose();
        _http.Dispose();
    }

    [Theory]
    [InlineData(0, 0, 5.9, false)]
    [InlineData(0, 0.54, 7.8, false)]
    [InlineData(6, 0, 7.8, false)]
    [InlineData(-25, 1.5, 6.1, false)]
    [InlineData(0, 0, 5.9, true)]
    [InlineData(-25, 1.5, 6.1, true)]
    public async Task A_row_that_is_replaced_in_its_list_is_revised(double seconds, double north, double magnitude, bool restart)
    {
        var older = At(-3600, 0, 5.1);
        await PollAsync((Strong, [First, older]), (Latest, [First]));
        var id = Events.Last().Id;
        if (restart)
        {
            Restart();
        }

        // The feed of the latest earthquake lags behind.
        await PollAsync((Strong, [At(seconds, north, magnitude), older]));
        Assert.Equal([(id, magnitude)], Events.Skip(1));
        await PollAsync((Latest, [At(seconds, north, magnitude)]));
        Restart();
        await PollAsync();
        Assert.Equal([(id, magnitude)], Events.Skip(1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_revision_of_the_depth_alone_counts_when_the_strong_list_repeats_it(bool restart)
    {
        await PollAsync((Strong, [First]), (Latest, [First]));
        var id = Events.Single().Id;
        if (restart)
        {
            Restart();
        }

        // The feed of the latest earthquake keeps the first depth, and a cache serves the first list once more.
        var depthsKm = new List<double?>();
        foreach (var listed in new[] { "90 km", "90 km", "10 km", "90 km" })
        {
            _server.Answer(Strong, FeedStandIn.Bmkg(First).Replace("10 km", listed, StringComparison.Ordinal));
            await PollAsync();
            depthsKm.Add(_catalog.Events.Single().Preferred.Origin.DepthKm);
        }

        Assert.Equal([10, 90, 90, 90], depthsKm);
        Assert.Equal(id, Events.Single().Id);
    }

    [Fact]
    public async Task A_revision_takes_every_earlier_version_with_it()
    {
        await PollAsync((Strong, [First]), (Felt, [At(1, 0.1, 7.7)]));
        await PollAsync((Strong, [At(2, 0, 7.5)]));
        await PollAsync((Strong, [At(15, 0.6, 6.2)]));
        await PollAsync((Felt, [At(22, 0.6, 6.0)]));

        Assert.Equal([(1, 6.0)], Events);
    }

    [Fact]
    public async Task A_revision_below_m5_moves_to_another_feed()
    {
        await PollAsync((Strong, [First]), (Latest, [First]));
        await PollAsync((Strong, []), (Felt, [At(6, 0.3, 4.8)]), (Latest, [At(6, 0.3, 4.8)]));

        Assert.Equal([(1, 4.8)], Events);
    }

    [Fact]
    public async Task Rows_that_were_listed_together_stay_two_whatever_disappears()
    {
        await PollAsync((Strong, [First]), (Latest, [First]));
        await PollAsync((Strong, [At(6, 0.1, 5.9), First]), (Latest, [At(6, 0.1, 5.9)]));
        await PollAsync((Strong, [At(6, 0.1, 5.9)]));
        await PollAsync((Strong, [At(7, 0.6, 5.7)]));
        await PollAsync((Strong, []), (Latest, []));
        Restart();
        await PollAsync((Strong, [At(7, 0.6, 5.7)]));

        Assert.Equal([(1, 7.9), (2, 5.7)], Events);
    }

    [Theory]
    [InlineData(8, 5.2)]
    [InlineData(30, 7.8)]
    public async Task The_next_earthquake_in_the_feed_of_the_latest_is_no_revision(double seconds, double magnitude)
    {
        await PollAsync((Strong, [First]), (Latest, [First]));
        await PollAsync((Latest, [At(seconds, 0.1, magnitude)]));

        Assert.Equal([(1, 7.9), (2, magnitude)], Events);
    }

    [Fact]
    public async Task A_supposed_revision_is_undone_when_a_list_shows_both_rows()
    {
        await PollAsync((Strong, [First]), (Latest, [First]));
        await PollAsync((Latest, [At(8, 0.1, 7.6)]));
        Assert.Equal([(1, 7.6)], Events);

        await PollAsync((Strong, [At(8, 0.1, 7.6), First]));
        Assert.Equal([(2, 7.9), (1, 7.6)], Events);
    }

    [Fact]
    public async Task A_row_that_is_pushed_off_a_full_list_or_is_unreadable_is_not_revised()
    {
        await PollAsync((Strong, [First]));
        await PollAsync((Strong, [At(20, 0, 5.5), First with { Latitude = 99 }]));
        await PollAsync((Strong, [.. Enumerable.Range(0, 15).Select(i => At(20 + (60 * i), 0, 5.5))]));

        Assert.Equal(((1, 7.9), 16), (Events.First(), Events.Count()));
    }

    [Theory]
    [InlineData(5.9)]
    [InlineData(7.5)]
    public async Task An_earlier_version_counts_again_only_when_two_replies_give_it(double revised)
    {
        await PollAsync((Strong, [First]), (Felt, [First]));
        await PollAsync((Strong, [At(0, 0, revised)]), (Felt, [At(0, 0, revised)]));
        await PollAsync((Strong, [First]));
        Assert.Equal([(1, revised)], Events);

        for (var poll = 0; poll < 4; poll++)
        {
            await PollAsync();
            Assert.Equal([(1, 7.9)], Events);
        }
    }

    [Fact]
    public async Task A_revision_outlasts_a_failure_of_the_store()
    {
        await PollAsync((Strong, [First]));
        _catalog.BeforeStoring = _ => throw new IOException("the disk is full");
        await Assert.ThrowsAsync<IOException>(() => PollAsync((Strong, [At(0, 0, 5.9)])));
        _catalog.BeforeStoring = _ => Task.CompletedTask;
        await PollAsync();

        Assert.Equal([(1, 5.9)], Events);
    }

    [Theory]
    [InlineData("2021-12-14T03:59:00+00:00", "11 Des 2021", "10:20:23 WIB", "2021-12-11T03:20:23", 1)]
    [InlineData("2021-12-14T10:20:23+00:00", "14 Des 2021", "10:20:23 WIB", "2021-12-14T03:20:23", 1)]
    [InlineData("2021-12-11T03:20:23+00:00", "14 Des 2021", "10:20:23 WIB", "2021-12-11T03:20:23", 1)]
    [InlineData("soon", "14 Des 2021", "10:20:23 WIB", "2021-12-14T03:20:23", 1)]
    [InlineData("2021-12-14T03:20:23+00:00", "14 Des 2021", "11:20 WITA", "2021-12-14T03:20:23", 0)]
    [InlineData("2021-12-14T03:20:23+00:00", "14 Des 2021", "", "2021-12-14T03:20:23", 0)]
    public async Task Of_two_times_that_disagree_the_earlier_is_taken_and_the_row_is_listed(
        string dateTime, string date, string time, string expected, int listed)
    {
        var row = new { Tanggal = date, Jam = time, DateTime = dateTime, Coordinates = "-7.59,122.24", Magnitude = "7.4" };
        _server.Answer(Latest, JsonSerializer.Serialize(new { Infogempa = new { gempa = row } }));
        await PollAsync();

        Assert.Equal(Synthetic.Time(expected), _catalog.Events.Single().Preferred.Origin.Time);
        Assert.Equal(listed, _catalog.Rejections.Count(x => x.Reason.Contains("disagrees")));
    }

    [Fact]
    public async Task A_stalled_feed_delays_neither_the_other_feeds_nor_their_next_poll()
    {
        _server.Answers[Felt] = async cancellation =>
        {
            await Task.Delay(Timeout.Infinite, cancellation);
            return null;
        };
        using var stop = new CancellationTokenSource();
        for (var poll = 1; poll <= 3; poll++)
        {
            _server.Answer(Strong, FeedStandIn.Bmkg([.. Enumerable.Range(0, poll).Select(i => At(100 * i, 0, 6))]));
            var stored = new TaskCompletionSource();
            _catalog.BeforeStoring = _ => Task.FromResult(stored.TrySetResult());
            var step = _source.StepAsync(stop.Token);
            _clock.Advance(TimeSpan.FromSeconds(1));
            await stored.Task.WaitAsync(TimeSpan.FromSeconds(10));
            _clock.Advance(TimeSpan.FromSeconds(59));
            await step.WaitAsync(TimeSpan.FromSeconds(10));

            Assert.Equal(poll, _catalog.Events.Count);
        }

        await stop.CancelAsync();
    }

    [Fact]
    public async Task A_feed_that_asks_for_a_pause_gets_it_alone()
    {
        _server.Answers[Felt] = _ => Task.FromResult(
            new HttpResponseMessage(HttpStatusCode.ServiceUnavailable) { Headers = { RetryAfter = new(TimeSpan.FromSeconds(100)) } });
        await Assert.ThrowsAsync<IOException>(() => PollAsync());
        await Assert.ThrowsAsync<IOException>(() => PollAsync((Strong, [First]), (Felt, [At(600, 1, 4)])));
        Assert.Equal((1, SourceState.Failing), (Events.Count(), _health.Status.State));

        await PollAsync();
        Assert.Equal((2, SourceState.Ok), (Events.Count(), _health.Status.State));
    }

    private static Row At(double seconds, double north, double magnitude) =>
        (Now.AddMinutes(-30).AddSeconds(seconds), north - 3, 128, magnitude);

    private void Restart()
    {
        _source?.Dispose();
        _source = new BmkgSource(new BmkgOptions { Url = new Uri("http://127.0.0.1") }, _http, _catalog, _health, _clock);
    }

    /// <summary>Changes some feeds, leaves the others as they were, and polls.</summary>
    private async Task PollAsync(params (string Feed, Row[] Rows)[] changes)
    {
        Array.ForEach(changes, change => _server.Answer(change.Feed, FeedStandIn.Bmkg(change.Rows)));
        try
        {
            await _source.StepAsync(default);
        }
        finally
        {
            _clock.Advance(TimeSpan.FromMinutes(1));
        }
    }

    /// <summary>Answers in memory, so that only the fake clock decides what is late.</summary>
    private sealed class Server : HttpMessageHandler
    {
        public Dictionary<string, Func<CancellationToken, Task<HttpResponseMessage>>> Answers { get; } = [];

        public void Answer(string feed, string body) =>
            Answers[feed] = _ => Task.FromResult(new HttpResponseMessage { Content = new StringContent(body) });

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            Answers.TryGetValue(Path.GetFileNameWithoutExtension(request.RequestUri.AbsolutePath), out var answer)
                ? answer(cancellationToken)
                : Task.FromResult(new HttpResponseMessage(HttpStatusCode.NoContent));
    }
}
