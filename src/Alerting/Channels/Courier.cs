using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// Delivers one destination's messages in order, trying each until it is accepted. A delivery is recorded after it is made,
/// so a crash in between repeats a message and never loses one. Each destination has its own courier: a dead one delays no other.
/// </summary>
public sealed partial class Courier(IChannel channel, IOutbox outbox, TimeProvider clock, ILogger logger) : BackgroundService
{
    private static readonly TimeSpan AttemptTimeout = TimeSpan.FromSeconds(20);

    private readonly ResiliencePipeline _timeout =
        new ResiliencePipelineBuilder { TimeProvider = clock }.AddTimeout(AttemptTimeout).Build();
    private readonly Channel<bool> _signal =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>Ends its work without breaking off an attempt, which the destination may already have taken.</summary>
    public CancellationToken Relieved { get; init; }

    /// <summary>Says that the outbox may hold something new.</summary>
    public void Wake() => _signal.Writer.TryWrite(true);

    /// <summary>One attempt at the oldest waiting message. It throws if that fails.</summary>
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
                    // The first failure, then ever fewer.
                    if (int.IsPow2(attempt.AttemptNumber + 1))
                    {
                        LogFailed(logger, channel.Destination, attempt.AttemptNumber + 1, attempt.Outcome.Exception?.Message);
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
    private static partial void LogFailed(ILogger logger, string destination, int attempt, string? reason);

    /// <summary>What the destination asked for, from a second up to an hour. Null leaves it to the usual backing off.</summary>
    private static TimeSpan? RequestedDelay(Exception? error) => (error as DeliveryException)?.RetryAfter switch
    {
        null => null,
        var wait when wait == Timeout.InfiniteTimeSpan => TimeSpan.FromDays(30),
        { } wait => TimeSpan.FromSeconds(Math.Clamp(wait.TotalSeconds, 1, 3600)),
    };
}
