using Aftershock.Host.Refitting;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Exercises;

/// <summary>Draws a catalogue from the classic ETAS parameters of a region's starting model. The same seed gives the same events.</summary>
internal static class SimulatedCatalog
{
    private const string Source = "simulated";

    /// <summary>The events inside the region, oldest first, rounded as an agency would publish them.</summary>
    /// <param name="region">A default region has its own model, and any other takes the generic one.</param>
    /// <param name="period">It starts with no earlier earthquakes.</param>
    /// <param name="seed">Seeds the random numbers.</param>
    /// <param name="maxMagnitude">The limit for the drawn events. It does not apply to the mainshock.</param>
    /// <param name="mainshock">An earthquake to add, with its aftershocks. The other events are the same with or without it.</param>
    public static IReadOnlyList<Report> Create(Region region, TimeWindow period, int seed, double maxMagnitude, Earthquake? mainshock)
    {
        var model = StartingModels.GetModel(region, ModelledRange.Default, ModelKind.Classic);
        var simulator = new EtasSimulator(model, seed) { MaxMagnitude = maxMagnitude };
        var events = simulator.Simulate(region, period, []).Select(RoundDown).ToList();
        if (mainshock is not null)
        {
            events.Add(mainshock);
            events.AddRange(simulator.Aftershocks(mainshock, period.To - mainshock.Time).Select(RoundDown));
        }

        return SimulatedSource.ToBatch(Source, events.Where(quake => region.Contains(quake.Epicentre)).Order(Earthquake.ByTime)).Reports;
    }

    // Drawn magnitudes start at the threshold itself. Rounding to the nearest tenth would leave the first bin half empty, and bias b.
    private static Earthquake RoundDown(Earthquake quake) => quake with { Magnitude = Math.Floor(quake.Magnitude * 10) / 10 };
}
