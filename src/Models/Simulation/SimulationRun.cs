namespace Aftershock.Models.Simulation;

/// <summary>What was kept of each simulated catalogue, and how many of them were stopped because they grew without end.</summary>
public sealed record SimulationRun<T>(IReadOnlyList<T> Results, int Capped);
