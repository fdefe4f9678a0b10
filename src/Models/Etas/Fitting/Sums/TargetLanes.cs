namespace Aftershock.Models.Etas.Fitting;

/// <summary>A few targets, one to a lane.</summary>
internal readonly record struct TargetLanes<T>(T Days, T X, T Y);
