namespace Aftershock.Models.Clusters;

/// <summary>Events per km² at one distance: as observed, with the 95 percent range for independent events, and as fitted.</summary>
public sealed record ProfilePoint(double DistanceKm, double Observed, double Low, double High, double Fitted);
