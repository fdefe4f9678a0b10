using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>The outbox, which holds a stored queue of messages for each destination.</summary>
public interface IOutbox
{
    /// <summary>The oldest alert message that is not yet delivered there.</summary>
    AlertMessage? Peek(string destination);

    /// <summary>The oldest message of any kind that is not yet delivered there.</summary>
    Dispatch? NextFor(string destination) => Peek(destination) is { } message ? new Dispatch(message) : null;

    /// <summary>Takes a message off the queue because a later one supersedes it.</summary>
    void RecordSuperseded(string destination, Dispatch dispatch, DateTimeOffset at) => RecordDelivery(destination, dispatch.Message.Id, at);

    void RecordDelivery(string destination, string messageId, DateTimeOffset at);

    void RecordFailure(string destination, string messageId, string reason);

    /// <summary>Whether it has <see cref="RecordRefusal"/>. If not, a refused message is retried like any other.</summary>
    internal bool CanRecordRefusal => false;

    /// <summary>Takes a message off the queue as not delivered, because the destination will never accept it.</summary>
    internal void RecordRefusal(string destination, string messageId, string reason, DateTimeOffset at) =>
        throw new NotSupportedException();

    /// <summary>The oldest message that waits behind another one. Null if there is none, or if the outbox cannot tell.</summary>
    internal Dispatch? NextAfter(string destination, string messageId) => null;
}
