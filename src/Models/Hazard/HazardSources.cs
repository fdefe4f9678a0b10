using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>The source model of a long-term hazard calculation, with the tectonics that give its sources their depths.</summary>
internal sealed record HazardSources(SourceModel Model, Tectonics Tectonics)
{
    /// <summary>The usual range of a hazard calculation: Mw 5 and above, down to 50 km.</summary>
    public static ModelledRange DefaultRange { get; } = new(5, 50);

    /// <summary>Converts a catalogue's magnitudes to Mw, and builds the source model from it.</summary>
    /// <param name="catalog">The earthquakes in and round the region, at all depths, each with the type of its magnitude.</param>
    /// <param name="conversion">The relation that converts mb and Ms to Mw.</param>
    /// <param name="selection">The region, the period in which the catalogue is complete, and the range in Mw.</param>
    /// <param name="method">The choices of the hazard calculation.</param>
    /// <param name="findTectonics">Gets the converted earthquakes, because they show which side of a trench subducts.</param>
    /// <param name="stations">GPS velocities, or null for a model that rests on seismicity alone.</param>
    /// <param name="cancellation">Stops the calculation.</param>
    /// <exception cref="InvalidInputException">There are too few earthquakes or stations.</exception>
    public static HazardSources FromCatalog(
        IEnumerable<(Earthquake Earthquake, string? MagnitudeType)> catalog,
        MagnitudeConversion conversion,
        (Region Region, TimeWindow Period, ModelledRange Range) selection,
        HazardMethod method,
        Func<IReadOnlyList<Earthquake>, Tectonics> findTectonics,
        IReadOnlyList<GpsStation>? stations,
        CancellationToken cancellation)
    {
        var earthquakes = catalog
            .Select(x => x.Earthquake with { Magnitude = MomentMagnitude.From(x.Earthquake.Magnitude, x.MagnitudeType, conversion) })
            .ToList();
        var tectonics = findTectonics(earthquakes);
        return new HazardSources(new SourceModel(earthquakes, selection, method, tectonics, stations, cancellation), tectonics);
    }
}
