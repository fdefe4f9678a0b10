namespace Aftershock.Alerting.Channels;

/// <summary>What became of a message that needs no further attempt. <c>Record</c> writes that to the outbox.</summary>
internal sealed record DeliveryOutcome(string MessageId, Action Record);
