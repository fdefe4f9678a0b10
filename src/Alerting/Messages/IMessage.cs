namespace Aftershock.Alerting.Messages;

/// <summary>Anything that is delivered: an alert's message, a notice, or word from the system itself.</summary>
public interface IMessage
{
    /// <summary>This message's own. A repeated delivery has the same.</summary>
    string Id { get; }

    /// <summary>Shared by the messages on one subject, each of which overtakes the one before.</summary>
    string ThreadId { get; }

    DateTimeOffset IssuedAt { get; }

    bool Exercise { get; }

    string ToJson();
}

/// <summary>A regency, or another district of the layer.</summary>
public sealed record NamedDistrict(string Code, string Name);
