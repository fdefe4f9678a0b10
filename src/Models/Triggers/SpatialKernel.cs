namespace Aftershock.Models.Triggers;

/// <summary>The spatial density of aftershocks, f(r) = (q − 1)/(π s) · (1 + r²/s)^(−q) per km² (equation 5 of Fikra et al. 2024).</summary>
/// <remarks>It computes equation 2 of docs/methods/operational.md.</remarks>
internal readonly record struct SpatialKernel(double ScaleKm2, double Q)
{
    public double Peak => (Q - 1) / (Math.PI * ScaleKm2);

    public double QuantileKm(double share) => Math.Sqrt(ScaleKm2 * (Math.Pow(1 - share, 1 / (1 - Q)) - 1));
}
