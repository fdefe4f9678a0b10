namespace Aftershock.Models;

/// <summary>An estimate, with its standard error if one is available.</summary>
public readonly record struct Estimate(double Value, double? StandardError);
