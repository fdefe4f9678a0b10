namespace Aftershock.Host.Storage;

/// <summary>A message that was set aside, because a destination will never accept it.</summary>
internal sealed record Refusal(string Destination, string MessageId, bool IsSystemMessage, string Reason);
