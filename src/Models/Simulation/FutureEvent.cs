using Aftershock.Models.Geography;

namespace Aftershock.Models.Simulation;

/// <summary>A simulated earthquake, some days after the start of a forecast.</summary>
public readonly record struct FutureEvent(double Days, GeoPoint Place, double Magnitude);
