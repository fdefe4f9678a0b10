using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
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
    private readonly FdsnOptions _options = new("GFZ", new Uri("http://127.0.0.1")) { Regions = [Synthetic.Box.Bounds] };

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

    [Fact]
    public async Task A_stalled_request_is_sent_twice_more_with_three_times_the_timeout()
    {
        _server.Reply = (_, cancellation) => new TaskCompletionSource<HttpResponseMessage>().Task.WaitAsync(cancellation);
        using var source = CreateSource(_options);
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
    public async Task Stopping_during_a_request_is_not_a_failure()
    {
        _server.Reply = (_, cancellation) => new TaskCompletionSource<HttpResponseMessage>().Task.WaitAsync(cancellation);
        using var source = CreateSource(_options);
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
        using var source = CreateSource(_options);
        await Assert.ThrowsAsync<MalformedReplyException>(() => source.StepAsync(default));

        Assert.Equal(2, _logger.Entries.Count);
        Assert.All(_logger.Entries, entry => Assert.IsType<InvalidInputException>(entry.Exception.InnerException));
    }

    [Fact]
    public async Task Failing_fdsn_history_opens_the_circuit_and_the_latest_events_are_still_polled()
    {
        // Each poll asks for the latest events, and then for history.
        _server.Reply = (number, _) =>
            Task.FromResult(new HttpResponseMessage(number is 1 or 3 or 5 ? HttpStatusCode.Forbidden : HttpStatusCode.NoContent));
        using var source = CreateSource(_options with { HistoryStart = Synthetic.Start.AddDays(-100) });
        for (var i = 0; i < 3; i++)
        {
            await Assert.ThrowsAsync<FeedException>(() => source.StepAsync(default));
        }

        await source.StepAsync(default);
        Assert.Equal(7, _server.RequestTimes.Count);
        Assert.StartsWith("GFZ answered 403", _health.Status.Error);
        Assert.IsType<FeedException>(Assert.Single(_logger.Entries).Exception);

        _clock.Advance(TimeSpan.FromMinutes(5));
        await source.StepAsync(default);
        Assert.Equal((9, SourceState.Ok), (_server.RequestTimes.Count, _health.Status.State));
    }

    private FdsnSource CreateSource(FdsnOptions options) => new(options, _http, _catalog, _catalog, _health, _clock);

    private async Task<List<double>> MinutesBetweenPollsAsync(int count)
    {
        using var source = CreateSource(_options);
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

    /// <summary>Answers in memory, from the number of the request.</summary>
    private sealed class ScriptedHandler(TimeProvider clock) : HttpMessageHandler
    {
        public Func<int, CancellationToken, Task<HttpResponseMessage>> Reply { get; set; }

        public ConcurrentQueue<DateTimeOffset> RequestTimes { get; } = new();

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            RequestTimes.Enqueue(clock.GetUtcNow());
            return Reply(RequestTimes.Count - 1, cancellationToken);
        }
    }
}
