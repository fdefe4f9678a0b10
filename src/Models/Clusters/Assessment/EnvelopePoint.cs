namespace Aftershock.Models.Clusters;

/// <summary>The K-function at one distance, in km²: of the events, of the model, and the range of the model's simulations.</summary>
public sealed record EnvelopePoint(double DistanceKm, double Observed, double Model, double Low, double High);
