using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>A delivery channel, which sends messages to one destination.</summary>
public interface IChannel
{
    /// <summary>The name of the channel's queue in the outbox. It is stored and shown, so it must be stable and hold no secret.</summary>
    string Destination { get; }

    /// <summary>The longest wait between attempts.</summary>
    TimeSpan LongestRetryDelay { get; }

    /// <summary>
    /// Whether superseded messages are skipped. People get only the latest on a subject, while programs get every message.
    /// </summary>
    bool SkipsSuperseded => false;

    /// <summary>Completes once the destination has accepted the message, and throws if it has not.</summary>
    Task DeliverAsync(AlertMessage message, CancellationToken cancellation);

    /// <summary>Delivers any kind of message. By default, only alerts are delivered and the rest are skipped.</summary>
    Task DeliverAsync(Dispatch dispatch, CancellationToken cancellation) =>
        dispatch.Message is AlertMessage alert ? DeliverAsync(alert, cancellation) : Task.CompletedTask;
}
