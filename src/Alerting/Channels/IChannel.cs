using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>One destination for messages.</summary>
public interface IChannel
{
    /// <summary>Names its queue in the outbox. It lasts across restarts, and is shown, so it holds no secret.</summary>
    string Destination { get; }

    /// <summary>The longest wait between attempts.</summary>
    TimeSpan LongestRetryDelay { get; }

    /// <summary>
    /// Whether superseded messages are skipped. People get only the latest on a subject, while programs get every message.
    /// </summary>
    bool SkipsSuperseded => false;

    /// <summary>Completes once the destination has accepted the message, and throws if it has not.</summary>
    Task DeliverAsync(AlertMessage message, CancellationToken cancellation);

    /// <summary>The same for any kind of message. A channel that knows only alerts passes over the rest.</summary>
    Task DeliverAsync(Dispatch dispatch, CancellationToken cancellation) =>
        dispatch.Message is AlertMessage alert ? DeliverAsync(alert, cancellation) : Task.CompletedTask;
}
