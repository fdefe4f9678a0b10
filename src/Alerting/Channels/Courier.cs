using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// The delivery worker of one destination. It delivers the messages in order, and retries each until it is accepted. A delivery is
/// recorded after it is made, so a crash in between repeats a message and never loses one. Each destination has its own worker, so a dead
/// one delays no other.
/// </summary>
public sealed partial class Courier(IChannel channel, IOutbox outbox, TimeProvider clock, ILogger logger) : BackgroundService
{
    private static readonly TimeSpan AttemptTimeout = TimeSpan.FromSeconds(20);

    private readonly ResiliencePipeline _timeout =
        new ResiliencePipelineBuilder { TimeProvider = clock }.AddTimeout(AttemptTimeout).Build();
    private readonly Channel<bool> _signal =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>
    /// Stops the worker after its current attempt. That attempt is not cancelled, since the destination may already have it.
    /// </summary>
    public CancellationToken Relieved { get; init; }

    /// <summary>Signals that the outbox may hold a new message.</summary>
    public void Wake() => _signal.Writer.TryWrite(true);

    /// <summary>Makes one attempt to deliver the oldest waiting message, and throws if that fails.</summary>
    /// <returns>Whether there was a message.</returns>
    public async ValueTask<bool> DeliverNextAsync(CancellationToken cancellation)
    {
        if (outbox.NextFor(channel.Destination) is not { } dispatch)
        {
            return false;
        }

        if (dispatch.SupersededBy is not null && channel.SkipsSuperseded)
        {
            outbox.RecordSuperseded(channel.Destination, dispatch, clock.GetUtcNow());
            return true;
        }

        try
        {
            await _timeout.ExecuteAsync(async token => await channel.DeliverAsync(dispatch, token), cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            outbox.RecordFailure(channel.Destination, dispatch.Message.Id, error.Message);
            throw;
        }

        outbox.RecordDelivery(channel.Destination, dispatch.Message.Id, clock.GetUtcNow());
        return true;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // There is no circuit breaker, because an open one would delay an alert after the destination has recovered.
        var retry = new ResiliencePipelineBuilder { TimeProvider = clock }
            .AddRetry(new RetryStrategyOptions
            {
                MaxRetryAttempts = int.MaxValue,
                Delay = TimeSpan.FromMilliseconds(500),
                MaxDelay = channel.LongestRetryDelay,
                BackoffType = DelayBackoffType.Exponential,
                DelayGenerator = attempt => ValueTask.FromResult(RequestedDelay(attempt.Outcome.Exception)),
                ShouldHandle = attempt =>
                    ValueTask.FromResult(attempt.Outcome.Exception is not null && !stoppingToken.IsCancellationRequested),
                OnRetry = attempt =>
                {
                    // Attempts 1, 2, 4, 8 and so on are logged.
                    if (int.IsPow2(attempt.AttemptNumber + 1) && attempt.Outcome.Exception is { } error)
                    {
                        LogFailed(logger, error, channel.Destination, attempt.AttemptNumber + 1, error.Message);
                    }

                    return default;
                },
            })
            .Build();
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, Relieved);
        while (!stopping.IsCancellationRequested)
        {
            if (!await retry.ExecuteAsync(_ => DeliverNextAsync(stoppingToken), stopping.Token))
            {
                await _signal.Reader.ReadAsync(stopping.Token);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Delivery to {Destination} failed at attempt {Attempt}, and will be tried again: {Reason}")]
    private static partial void LogFailed(ILogger logger, Exception error, string destination, int attempt, string reason);

    /// <summary>
    /// The delay that the destination asked for, from a second up to an hour. Null leaves it to the exponential back-off.
    /// </summary>
    private static TimeSpan? RequestedDelay(Exception? error) => (error as DeliveryException)?.RetryAfter switch
    {
        null => null,
        var wait when wait == Timeout.InfiniteTimeSpan => TimeSpan.FromDays(30),
        { } wait => TimeSpan.FromSeconds(Math.Clamp(wait.TotalSeconds, 1, 3600)),
    };
}
