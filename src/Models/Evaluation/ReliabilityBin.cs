namespace Aftershock.Models.Evaluation;

/// <summary>
/// One bin of a reliability diagram. Of the half-degree squares and days whose probability was in some range, it has the mean probability
/// and the share with an event.
/// </summary>
public sealed record ReliabilityBin(double From, double To, long Forecasts, double MeanChance, double ObservedShare);
