namespace Aftershock.Host.Layers;

internal enum LayerState
{
    Missing,
    Downloading,
    Ready,
}

/// <summary>For a layer that is missing, <c>note</c> says why, and how to get it.</summary>
internal sealed record LayerStatus(string Name, LayerState State, string? Credit, string? Note);
