namespace Aftershock.Host.Layers;

/// <summary>For a layer that is missing, <c>note</c> says why, and how to get it.</summary>
internal sealed record LayerStatus(string Name, LayerState State, string? Credit, string? Note);
