using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>The stored queue of each destination.</summary>
public interface IOutbox
{
    /// <summary>The oldest message not yet delivered there.</summary>
    AlertMessage? Peek(string destination);

    void RecordDelivery(string destination, string messageId, DateTimeOffset at);

    void RecordFailure(string destination, string messageId, string reason);
}
