namespace Aftershock.Models;

/// <summary>An estimate, with its standard error unless that cannot be had.</summary>
public readonly record struct Estimate(double Value, double? StandardError);
