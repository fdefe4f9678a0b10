namespace Aftershock.Models.Catalogs;

/// <summary>The earthquakes that a model is about. Both limits are inclusive, and an unknown depth passes.</summary>
public sealed record ModelledRange(double MinMagnitude, double MaxDepthKm)
{
    // A magnitude that went through single precision or a conversion can be slightly under its decimal value.
    private const double MagnitudeTolerance = 1e-6;

    public static ModelledRange Default { get; } = new(4.5, 70);

    public bool Includes(Earthquake quake) =>
        quake.Magnitude >= MinMagnitude - MagnitudeTolerance && (quake.DepthKm is not { } depthKm || depthKm <= MaxDepthKm);
}
