namespace Aftershock.Host.Storage;

/// <summary>A rejection that happened <c>count</c> times. <c>time</c> is the last of them.</summary>
internal sealed record StoredRejection(DateTimeOffset Time, string Source, string Where, string Reason, string Content, long Count);
