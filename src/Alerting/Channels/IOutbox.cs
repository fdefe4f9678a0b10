using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>The stored queue of each destination.</summary>
public interface IOutbox
{
    /// <summary>The oldest message not yet delivered there.</summary>
    AlertMessage? Peek(string destination);

    /// <summary>The same for any kind of message.</summary>
    Dispatch? NextFor(string destination) => Peek(destination) is { } message ? new Dispatch(message) : null;

    /// <summary>Takes a message off the queue because a later one supersedes it.</summary>
    void RecordSuperseded(string destination, Dispatch dispatch, DateTimeOffset at) => RecordDelivery(destination, dispatch.Message.Id, at);

    void RecordDelivery(string destination, string messageId, DateTimeOffset at);

    void RecordFailure(string destination, string messageId, string reason);
}
