using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Web;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Models;

namespace Aftershock.Ingest.Tests.Sources;

public sealed class PollingTests : IDisposable
{
    private const double FirstTimeoutSeconds = 30;

    private readonly TimerWatchingClock _clock = new();
    private readonly MemoryCatalog _catalog = new();
    private readonly RecordingLogger _logger = new();
    private readonly ScriptedHandler _server;
    private readonly HttpClient _http;
    private readonly SourceHealth _health;

    public PollingTests()
    {
        _server = new ScriptedHandler(_clock);
        _http = new HttpClient(_server) { Timeout = Timeout.InfiniteTimeSpan };
        _health = new SourceHealth("feed", _clock, _logger);
    }

    public void Dispose()
    {
        _http.Dispose();
        _server.Dispose();
    }

    [Theory]
    [InlineData(new[] { 429, 429, 429, 429 }, new double[] { 2, 4, 8, 8 })]
    [InlineData(new[] { 429, 429, 204, 429 }, new double[] { 2, 4, 1, 2 })]
    [InlineData(new[] { 404, 404, 429, 404, 429 }, new double[] { 1, 1, 2, 1, 4 })]
    public async Task Only_a_429_doubles_the_pause_and_a_success_resets_it(int[] statuses, double[] minutes)
    {
        _server.Reply = (number, _) => Task.FromResult(new HttpResponseMessage((HttpStatusCode)statuses[number % statuses.Length]));

        Assert.Equal(minutes, await MinutesBetweenPollsAsync(minutes.Length));
    }

    [Theory]
    [InlineData(429, 600, 10)]
    [InlineData(503, 600, 10)]
    [InlineData(429, 5, 1)]
    [InlineData(429, 86_400, 60)]
    public async Task Retry_after_is_obeyed_from_one_poll_up_to_an_hour(int status, int seconds, double minutes)
    {
        var pause = new RetryConditionHeaderValue(TimeSpan.FromSeconds(seconds));
        _server.Reply = (_, _) => Task.FromResult(new HttpResponseMessage((HttpStatusCode)status) { Headers = { RetryAfter = pause } });

        Assert.Equal([minutes, minutes], await MinutesBetweenPollsAsync(2));
    }

    [Theory]
    [InlineData(true, new double[] { 0, 1, 2, 7, 12, 13, 14 })]
    [InlineData(false, new double[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14 })]
    public async Task A_circuit_breaker_pauses_a_job_that_keeps_failing_until_a_trial_succeeds(bool usesBreaker, double[] expectedMinutes)
    {
        var start = _clock.GetUtcNow();
        var minutes = new ConcurrentQueue<double>();
        using var stop = new CancellationTokenSource();
        var running = new PollingLoop(TimeSpan.FromMinutes(1), _clock, PollAsync) { UsesCircuitBreaker = usesBreaker }.RunAsync(stop.Token);
        for (var poll = 0; poll < 14; poll++)
        {
            await _clock.FireNextTimerAsync(_ => true);
        }

        await _clock.NextTimerAsync(_ => true);
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        Assert.Equal(expectedMinutes, minutes);

        Task<PollOutcome> PollAsync(CancellationToken cancellation)
        {
            var minute = (_clock.GetUtcNow() - start).TotalMinutes;
            minutes.Enqueue(minute);
            return minute < 10 ? throw new IOException("down") : Task.FromResult(PollOutcome.Done);
        }
    }

    [Fact]
    public async Task A_stalled_request_is_sent_twice_more_with_three_times_the_timeout()
    {
        _server.Reply = (_, cancellation) => new TaskCompletionSource<HttpResponseMessage>().Task.WaitAsync(cancellation);
        using var source = CreateSource();
        var poll = source.StepAsync(default);
        int[] timeouts = [30, 90, 270];
        foreach (var (attempt, timeout) in timeouts.Index())
        {
            await Expect.Eventually(() => _server.RequestTimes.Count == attempt + 1, "the request");
            await _clock.FireNextTimerAsync(seconds => seconds == timeout);
            if (attempt < 2)
            {
                await _clock.FireNextTimerAsync(seconds => seconds < 10);
            }
        }

        var error = await Assert.ThrowsAsync<TimeoutException>(() => poll);
        Assert.Equal("GFZ did not answer within 270 s", _health.Status.Error);
        Assert.Same(error, Assert.Single(_logger.Entries).Exception);
    }

    [Fact]
    public async Task A_poll_that_does_not_say_that_it_was_answered_does_not_count_as_contact()
    {
        _server.Reply = (_, _) => Task.FromResult(new HttpResponseMessage(HttpStatusCode.NoContent));
        using var source = CreateSource();
        await source.StepAsync(default);

        Assert.Equal((SourceState.Starting, null), (_health.Status.State, _health.Status.LastContactAt));
    }

    [Fact]
    public async Task Stopping_during_a_request_is_not_a_failure()
    {
        _server.Reply = (_, cancellation) => new TaskCompletionSource<HttpResponseMessage>().Task.WaitAsync(cancellation);
        using var source = CreateSource();
        await source.StartAsync(default);
        await Expect.Eventually(() => !_server.RequestTimes.IsEmpty, "the request");
        await source.StopAsync(default);

        Assert.True(source.ExecuteTask.IsCanceled);
        Assert.Empty(_logger.Entries);
    }

    [Fact]
    public async Task A_malformed_reply_is_logged_with_the_parsers_exception()
    {
        _server.Reply = (_, _) => Task.FromResult(new HttpResponseMessage { Content = new StringContent("<html>") });
        using var source = CreateSource();
        await Assert.ThrowsAsync<MalformedReplyException>(() => source.StepAsync(default));

        Assert.Equal(2, _logger.Entries.Count);
        Assert.All(_logger.Entries, entry => Assert.IsType<InvalidInputException>(entry.Exception.InnerException));
    }

    [Fact]
    public async Task A_timeout_shortens_the_period_at_once_and_the_newest_part_comes_first()
    {
        _server.Reply = (number, cancellation) => number == 0
            ? new TaskCompletionSource<HttpResponseMessage>().Task.WaitAsync(cancellation)
            : Task.FromResult(new HttpResponseMessage(HttpStatusCode.NoContent));
        var options = new FdsnOptions("GFZ", new Uri("http://127.0.0.1")) { Regions = [Synthetic.Box.Bounds] };
        using var source = new FdsnSource(options, _http, _catalog, _catalog, _health, _clock);
        var poll = source.StepAsync(default);
        await _clock.FireNextTimerAsync(seconds => seconds == FirstTimeoutSeconds);
        await poll;

        var starts = _server.Urls.Select(url => Synthetic.Time(HttpUtility.ParseQueryString(url.Query)["starttime"]));
        Assert.Equal([48, 12, 24, 36, 48], starts.Take(5).Select(start => (Synthetic.Start - start).TotalHours));
        Assert.Equal(SourceState.Ok, _health.Status.State);
    }

    private OneRequestSource CreateSource() => new(_http, _catalog, _health, _clock);

    private async Task<List<double>> MinutesBetweenPollsAsync(int count)
    {
        using var source = CreateSource();
        await source.StartAsync(default);
        var pause = await _clock.NextTimerAsync(seconds => seconds != FirstTimeoutSeconds);
        while (_server.RequestTimes.Count <= count)
        {
            _clock.Advance(pause);
            pause = await _clock.NextTimerAsync(seconds => seconds != FirstTimeoutSeconds);
        }

        await source.StopAsync(default);
        return [.. _server.RequestTimes.Zip(_server.RequestTimes.Skip(1), (before, after) => (after - before).TotalMinutes)];
    }

    /// <summary>A source with one job, which sends one request.</summary>
    private sealed class OneRequestSource(HttpClient http, IReportSink sink, SourceHealth health, TimeProvider clock)
        : PollingSource("GFZ", TimeSpan.FromMinutes(1), sink, health, clock)
    {
        private readonly FeedClient _client = new("GFZ", http, TimeSpan.FromMinutes(1), clock);

        private protected override async Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation)
        {
            await _client.GetAsync(
                new Uri("http://127.0.0.1"),
                body => body.Length == 0 ? new ReportBatch() : CatalogFile.ReadReply("reply", body, new ReadOptions()),
                cancellation);
            return false;
        }
    }

    /// <summary>Answers in memory, from the number of the request.</summary>
    private sealed class ScriptedHandler(TimeProvider clock) : HttpMessageHandler
    {
        public Func<int, CancellationToken, Task<HttpResponseMessage>> Reply { get; set; }

        public ConcurrentQueue<DateTimeOffset> RequestTimes { get; } = new();

        public ConcurrentQueue<Uri> Urls { get; } = new();

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Urls.Enqueue(request.RequestUri);
            RequestTimes.Enqueue(clock.GetUtcNow());
            return Reply(RequestTimes.Count - 1, cancellationToken);
        }
    }
}
