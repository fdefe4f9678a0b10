namespace Aftershock.Alerting.Messages;

/// <summary>Anything that is delivered: an alert's message, a notice, or a message about the monitor itself.</summary>
public interface IMessage
{
    /// <summary>The id of this message. A repeated delivery has the same id.</summary>
    string Id { get; }

    /// <summary>Shared by the messages on one subject, each of which supersedes the one before.</summary>
    string ThreadId { get; }

    DateTimeOffset IssuedAt { get; }

    bool Exercise { get; }

    string ToJson();
}
