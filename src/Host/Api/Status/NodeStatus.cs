namespace Aftershock.Host.Api;

/// <summary>This node, and the one that has each duty.</summary>
internal sealed record NodeStatus(string Node, IReadOnlyDictionary<string, string> Duties);
