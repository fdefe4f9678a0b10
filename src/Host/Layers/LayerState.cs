namespace Aftershock.Host.Layers;

internal enum LayerState
{
    Missing,
    Downloading,
    Ready,
}
