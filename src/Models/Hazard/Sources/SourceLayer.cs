namespace Aftershock.Models.Hazard;

/// <summary>Yearly rates of independent earthquakes at or above the reference magnitude, in each cell.</summary>
internal sealed record SourceLayer(SourceGrid Grid, double[] PerYear);
