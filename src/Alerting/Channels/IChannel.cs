using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>One destination for alert messages.</summary>
public interface IChannel
{
    /// <summary>Names its queue in the outbox. It lasts across restarts, and is shown, so it holds no secret.</summary>
    string Destination { get; }

    /// <summary>The longest wait between attempts.</summary>
    TimeSpan LongestRetryDelay { get; }

    /// <summary>Completes once the destination has accepted the message, and throws if it has not.</summary>
    Task DeliverAsync(AlertMessage message, CancellationToken cancellation);
}
