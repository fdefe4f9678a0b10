namespace Aftershock.Host.Storage;

/// <summary>A message that has not reached a destination. <c>type</c> is alert, notice or system.</summary>
internal sealed record UndeliveredMessage(string MessageId, string Type, DateTimeOffset IssuedAt, Delivery Delivery);
