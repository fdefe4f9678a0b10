namespace Aftershock.Models.Evaluation;

/// <summary>The shares of simulated totals that are at least, and at most, the observed one. Under 0.025 either rejects.</summary>
public sealed record NumberTest(double AtLeast, double AtMost);
