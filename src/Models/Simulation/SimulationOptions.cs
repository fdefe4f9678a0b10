using Aftershock.Models.Forecasts;

namespace Aftershock.Models.Simulation;

/// <summary>How much simulation to do, and with what knowledge. The results do not depend on the threads.</summary>
public sealed record SimulationOptions
{
    public int Simulations { get; init; } = 10_000;

    public int Seed { get; init; }

    /// <summary>After this many events in one window, no further round of simulations starts. It bounds time and memory.</summary>
    public long MostEvents { get; init; } = 10_000_000;

    /// <summary>The end of the data received, as for <see cref="RegionForecaster.Forecast"/>.</summary>
    public DateTimeOffset? HeardUntil { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;
}
