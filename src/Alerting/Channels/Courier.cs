using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// The delivery worker of one destination. It delivers the messages in order, and retries each until it is accepted or refused for good.
/// A delivery is recorded after it is made, so a crash in between repeats a message and never loses one. Each destination has its own
/// worker, so a dead one delays no other.
/// </summary>
public sealed partial class Courier(IChannel channel, IOutbox outbox, TimeProvider clock, ILogger logger) : BackgroundService
{
    private static readonly TimeSpan AttemptTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan RecordRetryDelay = TimeSpan.FromSeconds(1);

    private readonly ResiliencePipeline _timeout =
        new ResiliencePipelineBuilder { TimeProvider = clock }.AddTimeout(AttemptTimeout).Build();
    private readonly Channel<bool> _signal =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private bool _isRecordingFailureLogged;
    private volatile TaskCompletionSource _retryRequest = new();

    /// <summary>
    /// Stops the worker after its current attempt. That attempt is not cancelled, since the destination may already have it.
    /// </summary>
    public CancellationToken Relieved { get; init; }

    /// <summary>
    /// The outcomes that the outbox could not store yet, as on a full disk. Their messages are not sent again. A worker that replaces
    /// this one takes them over.
    /// </summary>
    internal Queue<DeliveryOutcome> Unrecorded { get; init; } = new();

    /// <summary>Signals that the outbox may hold a new message.</summary>
    public void Wake() => _signal.Writer.TryWrite(true);

    /// <summary>Ends the wait before the next attempt, which a destination can make as long as a month.</summary>
    internal void RetryNow()
    {
        _retryRequest.TrySetResult();
        Wake();
    }

    /// <summary>Makes one attempt to deliver the oldest waiting message, and throws if it needs another.</summary>
    /// <returns>Whether there was a message.</returns>
    public async ValueTask<bool> DeliverNextAsync(CancellationToken cancellation)
    {
        RecordOutcomes();
        var destination = channel.Destination;
        var dispatch = Unrecorded.Count == 0 ? outbox.NextFor(destination) : outbox.NextAfter(destination, Unrecorded.Last().MessageId);
        if (dispatch is null)
        {
            return false;
        }

        var id = dispatch.Message.Id;
        if (dispatch.SupersededBy is not null && channel.SkipsSuperseded)
        {
            Close(id, () => outbox.RecordSuperseded(destination, dispatch, clock.GetUtcNow()));
            return true;
        }

        try
        {
            await _timeout.ExecuteAsync(async token => await channel.DeliverAsync(dispatch, token), cancellation);
        }
        catch (MessageRefusedException error) when (outbox.CanRecordRefusal)
        {
            LogRefused(logger, error, id, destination, error.Message);
            Close(id, () => outbox.RecordRefusal(destination, id, error.Message, clock.GetUtcNow()));
            return true;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            TryRecord(() => outbox.RecordFailure(destination, id, error.Message));
            throw;
        }

        var deliveredAt = clock.GetUtcNow();
        Close(id, () => outbox.RecordDelivery(destination, id, deliveredAt));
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
            _retryRequest = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            using var retrying = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
            var attempts = retry.ExecuteAsync(_ => DeliverNextAsync(stoppingToken), retrying.Token).AsTask();
            if (await Task.WhenAny(attempts, _retryRequest.Task) != attempts)
            {
                // An attempt that has begun runs to its end, and the outbox has its outcome.
                await retrying.CancelAsync();
                await ((Task)attempts).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            else if (!await attempts)
            {
                await WaitForWorkAsync(stopping.Token);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Delivery to {Destination} failed at attempt {Attempt}, and will be tried again: {Reason}")]
    private static partial void LogFailed(ILogger logger, Exception error, string destination, int attempt, string reason);

    [LoggerMessage(LogLevel.Error, "The message {MessageId} is set aside for {Destination}, and later ones go on: {Reason}")]
    private static partial void LogRefused(ILogger logger, Exception error, string messageId, string destination, string reason);

    [LoggerMessage(LogLevel.Warning, "What became of a message for {Destination} cannot be recorded yet: {Reason}")]
    private static partial void LogNotRecorded(ILogger logger, Exception error, string destination, string reason);

    /// <summary>
    /// The delay that the destination asked for, from a second up to an hour. Null leaves it to the exponential back-off.
    /// </summary>
    private static TimeSpan? RequestedDelay(Exception? error) => (error as DeliveryException)?.RetryAfter switch
    {
        null => null,
        var wait when wait == Timeout.InfiniteTimeSpan => TimeSpan.FromDays(30),
        { } wait => TimeSpan.FromSeconds(Math.Clamp(wait.TotalSeconds, 1, 3600)),
    };

    private void Close(string messageId, Action record)
    {
        Unrecorded.Enqueue(new DeliveryOutcome(messageId, record));
        RecordOutcomes();
    }

    private void RecordOutcomes()
    {
        while (Unrecorded.TryPeek(out var outcome) && TryRecord(outcome.Record))
        {
            Unrecorded.Dequeue();
        }
    }

    private bool TryRecord(Action record)
    {
        try
        {
            record();
            _isRecordingFailureLogged = false;
            return true;
        }
        catch (Exception error)
        {
            if (!_isRecordingFailureLogged)
            {
                LogNotRecorded(logger, error, channel.Destination, error.Message);
            }

            _isRecordingFailureLogged = true;
            return false;
        }
    }

    private async Task WaitForWorkAsync(CancellationToken cancellation)
    {
        if (Unrecorded.Count > 0)
        {
            await Task.Delay(RecordRetryDelay, clock, cancellation);
        }
        else
        {
            await _signal.Reader.ReadAsync(cancellation);
        }
    }
}
