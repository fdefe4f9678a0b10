namespace Aftershock.Models.Simulation;

/// <summary>
/// A sequence interval: the modelled events in some days after a mainshock. <c>Observed</c> is null for one that lies ahead.
/// </summary>
public sealed record SequenceStretch(double FromDays, double ToDays, double Expected, int Low, int High, int? Observed);
