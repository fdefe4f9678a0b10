namespace Aftershock.Models.Catalogs;

/// <summary>The earthquakes that a model is about. Both limits are inclusive, and an unknown depth passes.</summary>
public sealed record ModelledRange(double MinMagnitude, double MaxDepthKm)
{
    // Magnitudes that went through single precision or a conversion land a hair under their decimal value.
    private const double MagnitudeSlack = 1e-6;

    public static ModelledRange Default { get; } = new(4.5, 70);

    public bool Includes(Earthquake quake) =>
        quake.Magnitude >= MinMagnitude - MagnitudeSlack && (quake.DepthKm is not { } depthKm || depthKm <= MaxDepthKm);
}
