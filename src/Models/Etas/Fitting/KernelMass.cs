namespace Aftershock.Models.Etas.Fitting;

/// <summary>The share of a spatial kernel inside a polygon, with its derivatives in ln s and ln(q − 1).</summary>
internal readonly record struct KernelMass(double Value, double DScale, double DQ, double DScale2, double DScaleQ, double DQ2);
