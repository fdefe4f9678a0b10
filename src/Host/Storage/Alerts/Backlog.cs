namespace Aftershock.Host.Storage;

/// <summary>How many messages wait for a destination, and the error of a failed attempt if there is one.</summary>
internal sealed record Backlog(string Destination, int Waiting, string? Error);
