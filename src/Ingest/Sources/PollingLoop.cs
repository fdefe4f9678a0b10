using System.Net;
using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;

namespace Aftershock.Ingest.Sources;

/// <summary>Repeats one job at an interval, and waits longer when the server asks for that.</summary>
internal sealed class PollingLoop(TimeSpan interval, TimeProvider clock, Func<CancellationToken, Task<PollOutcome>> poll)
{
    private static readonly TimeSpan MaxPause = TimeSpan.FromHours(1);

    private DateTimeOffset _nextPollAt;

    /// <summary>
    /// Spares a struggling server a heavy job that keeps failing. A job that reads new events must not set it, because an open breaker
    /// would delay an earthquake after a recovery.
    /// </summary>
    public bool UsesCircuitBreaker { get; init; }

    private ResiliencePipeline Breaker => field ??= UsesCircuitBreaker ? CreateBreaker() : ResiliencePipeline.Empty;

    public async Task RunAsync(CancellationToken stoppingToken)
    {
        var backOff = CreateBackOff(stoppingToken);
        while (!stoppingToken.IsCancellationRequested)
        {
            await backOff.ExecuteAsync(PollWhenDueAsync, stoppingToken);
        }
    }

    private static TimeSpan CapPause(TimeSpan pause) => pause < MaxPause ? pause : MaxPause;

    private ResiliencePipeline CreateBreaker() => new ResiliencePipelineBuilder { TimeProvider = clock }
        .AddCircuitBreaker(new CircuitBreakerStrategyOptions
        {
            MinimumThroughput = 3,
            FailureRatio = 0.75,
            SamplingDuration = TimeSpan.FromMinutes(30),
            BreakDuration = TimeSpan.FromSeconds(Math.Clamp(5 * interval.TotalSeconds, 0.5, MaxPause.TotalSeconds)),
        })
        .Build();

    /// <summary>
    /// Retries a failed poll for ever. A 429 without Retry-After doubles the pause each time, up to eight polls. After any other
    /// failure the pause is what Retry-After asks for, if anything.
    /// </summary>
    private ResiliencePipeline CreateBackOff(CancellationToken stoppingToken)
    {
        return new ResiliencePipelineBuilder { TimeProvider = clock }
            .AddRetry(new RetryStrategyOptions
            {
                ShouldHandle = new PredicateBuilder().Handle<Exception>(IsThrottling),
                MaxRetryAttempts = int.MaxValue,
                BackoffType = DelayBackoffType.Exponential,
                Delay = CapPause(2 * interval),
                MaxDelay = CapPause(8 * interval),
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
        var ticks = Math.Clamp((_nextPollAt - clock.GetUtcNow()).Ticks, 0, Math.Max(MaxPause.Ticks, interval.Ticks));
        await Task.Delay(TimeSpan.FromTicks(ticks), clock, cancellation);
        _nextPollAt = clock.GetUtcNow() + interval;
        if (await Breaker.ExecuteAsync(async token => await poll(token), cancellation) == PollOutcome.MoreToDo)
        {
            _nextPollAt = clock.GetUtcNow();
        }
    }
}
