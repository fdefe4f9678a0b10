namespace Aftershock.Models.Clusters;

/// <summary>Pearson's χ² for the counts in quadrats, with its p-value if the events were independent.</summary>
public sealed record QuadratTest(double ChiSquared, double DegreesOfFreedom, double PValue);
