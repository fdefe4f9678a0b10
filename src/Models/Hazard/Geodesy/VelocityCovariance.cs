namespace Aftershock.Models.Hazard;

/// <summary>
/// The covariance s² e^(−d²/L²) of a velocity component, and the noise that stations have beyond their stated errors.
/// </summary>
public sealed record VelocityCovariance(double SignalMmPerYear, double LengthKm, double ExtraNoiseMmPerYear);
