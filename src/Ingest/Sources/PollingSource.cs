using System.Net;
using Aftershock.Ingest.Reports;
using Microsoft.Extensions.Hosting;
using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;

namespace Aftershock.Ingest.Sources;

/// <summary>The polling loop of an HTTP source. Each source has its own, so one that fails or stalls delays no other.</summary>
public abstract class PollingSource : BackgroundService
{
    private static readonly TimeSpan MaxPause = TimeSpan.FromHours(1);

    private readonly string _agency;
    private readonly TimeSpan _interval;
    private readonly ResiliencePipeline _historyBreaker;
    private DateTimeOffset _nextPollAt;

    private protected PollingSource(string agency, TimeSpan interval, IReportSink sink, SourceHealth health, TimeProvider clock)
    {
        _agency = agency;
        _interval = interval;
        Sink = sink;
        Health = health;
        Clock = clock;
        _historyBreaker = CreateHistoryBreaker();
        health.MarkStarting();
    }

    private protected IReportSink Sink { get; }

    private protected SourceHealth Health { get; }

    private protected TimeProvider Clock { get; }

    /// <summary>Polls once. A failure is recorded in the source's status, and then thrown.</summary>
    /// <returns>When the next poll is due.</returns>
    internal async Task<DateTimeOffset> StepAsync(CancellationToken cancellation)
    {
        _nextPollAt = Clock.GetUtcNow() + _interval;
        try
        {
            if (await PollAsync(_nextPollAt, cancellation))
            {
                _nextPollAt = Clock.GetUtcNow();
            }
        }
        catch (BrokenCircuitException error) when (error.InnerException is { } cause)
        {
            // Only the history was skipped. The status goes on showing the fault that opened the circuit.
            Health.RecordFailure(cause.Message, cause);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            if (error is MalformedReplyException reply)
            {
                await RejectAsync(reply, cancellation);
            }

            Health.RecordFailure(error.Message, error);
            throw;
        }

        return _nextPollAt;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var backOff = CreateBackOff(stoppingToken);
        while (!stoppingToken.IsCancellationRequested)
        {
            await backOff.ExecuteAsync(PollWhenDueAsync, stoppingToken);
        }
    }

    /// <summary>Fetches what is new, and may go on with the history until <paramref name="next"/>.</summary>
    /// <returns>Whether history is still missing, so that the next poll should follow at once.</returns>
    private protected abstract Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation);

    /// <summary>Runs one download of history behind the circuit breaker.</summary>
    private protected async Task DownloadHistoryAsync(Func<CancellationToken, Task> download, CancellationToken cancellation) =>
        await _historyBreaker.ExecuteAsync(async token => await download(token), cancellation);

    /// <summary>Stores in small parts, so that a live report never waits long behind the history. The coverage is stored last.</summary>
    private protected async Task StoreAsync(ReportBatch batch, CancellationToken cancellation)
    {
        const int ReportsPerPart = 500;
        foreach (var part in batch.Reports.Chunk(ReportsPerPart))
        {
            await Sink.StoreAsync(batch with { Reports = part, Withdrawals = [], Coverage = null }, cancellation);
        }

        var rejections = batch.Skipped.Take(100).Select(cause => Rejection.Create(Clock.GetUtcNow(), Health.Status.Name, cause, []));
        if (batch.Coverage is not null || batch.Withdrawals.Count + batch.Skipped.Count > 0)
        {
            await Sink.StoreAsync(batch with { Reports = [], Rejections = [.. rejections] }, cancellation);
        }

        Health.RecordStored(batch);
    }

    private static TimeSpan CapPause(TimeSpan pause) => pause < MaxPause ? pause : MaxPause;

    /// <summary>
    /// The queries for history are large, and one that keeps failing holds up the polls for minutes each time. The breaker skips them
    /// for five polls. The query for new events has no breaker, because an open one would delay an earthquake after a recovery.
    /// </summary>
    private ResiliencePipeline CreateHistoryBreaker() => new ResiliencePipelineBuilder { TimeProvider = Clock }
        .AddCircuitBreaker(new CircuitBreakerStrategyOptions
        {
            MinimumThroughput = 3,
            FailureRatio = 0.75,
            SamplingDuration = TimeSpan.FromMinutes(30),
            BreakDuration = TimeSpan.FromSeconds(Math.Clamp(5 * _interval.TotalSeconds, 0.5, MaxPause.TotalSeconds)),
        })
        .Build();

    /// <summary>
    /// Retries a failed poll for ever. A 429 without Retry-After doubles the pause each time, up to eight polls. After any other
    /// failure the pause is what Retry-After asks for, if anything.
    /// </summary>
    private ResiliencePipeline CreateBackOff(CancellationToken stoppingToken)
    {
        return new ResiliencePipelineBuilder { TimeProvider = Clock }
            .AddRetry(new RetryStrategyOptions
            {
                ShouldHandle = new PredicateBuilder().Handle<Exception>(IsThrottling),
                MaxRetryAttempts = int.MaxValue,
                BackoffType = DelayBackoffType.Exponential,
                Delay = CapPause(2 * _interval),
                MaxDelay = CapPause(8 * _interval),
            })
            .AddRetry(new RetryStrategyOptions
            {
                ShouldHandle = new PredicateBuilder().Handle<Exception>(x => !IsThrottling(x) && !stoppingToken.IsCancellationRequested),
                MaxRetryAttempts = int.MaxValue,
                Delay = TimeSpan.Zero,
                DelayGenerator = retry => ValueTask.FromResult(RequestedPause(retry.Outcome.Exception)),
            })
            .Build();

        static bool IsThrottling(Exception error) => error is FeedException { Status: HttpStatusCode.TooManyRequests, RetryAfter: null };

        static TimeSpan? RequestedPause(Exception? error) => error is FeedException { RetryAfter: { } pause } ? CapPause(pause) : null;
    }

    private async ValueTask PollWhenDueAsync(CancellationToken cancellation)
    {
        // The upper limit keeps a clock that was set back from stopping the polls.
        var ticks = Math.Clamp((_nextPollAt - Clock.GetUtcNow()).Ticks, 0, Math.Max(MaxPause.Ticks, _interval.Ticks));
        await Task.Delay(TimeSpan.FromTicks(ticks), Clock, cancellation);
        await StepAsync(cancellation);
    }

    private Task RejectAsync(MalformedReplyException reply, CancellationToken cancellation)
    {
        var cause = new Skipped($"{_agency} reply", reply.Reason);
        Health.RecordRejection(cause, reply);
        return Sink.TryStoreRejectionsAsync([Rejection.Create(Clock.GetUtcNow(), Health.Status.Name, cause, reply.Body)], cancellation);
    }
}
