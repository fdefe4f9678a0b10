using Aftershock.Models.Catalogs;

namespace Aftershock.Models.Operational;

/// <summary>What the operational model adds to a classic one.</summary>
/// <param name="Terms">The coefficients by name, such as productivity.depth.</param>
/// <param name="QuietRatePerDayPerKm2">The background rate at a typical background event.</param>
/// <param name="LeastTriggerMagnitude">Smaller events were not in the data that it was fitted to, so they do not trigger.</param>
/// <param name="Offspring">The factors on the aftershocks of events still to come.</param>
public sealed record OperationalModel(
    IReadOnlyDictionary<string, Estimate> Terms, double QuietRatePerDayPerKm2, double LeastTriggerMagnitude, OffspringFactors Offspring)
{
    private const double IntermediateDepthKm = 300;

    /// <summary>A term that a stored model lacks has no effect, as when that model was fitted.</summary>
    internal double[] Coefficients =>
        [.. RegressionTerm.All.Select(term => Terms.TryGetValue(term.Name, out var estimate) ? estimate.Value : 0)];

    /// <summary>
    /// Null in a stored model from before these traits were estimated. Such a model keeps the intensity that it had then: with no
    /// ruptures, and with no regard to the depths of aftershocks.
    /// </summary>
    internal CatalogTraits? Traits { get; init; }

    /// <summary>Priors are not stored, so a model has the shipped ones unless it is one of the fits that make new ones.</summary>
    internal WorldPriors Priors { get; init; } = WorldPriors.Shipped;

    /// <summary>Makes large earthquakes points again, to measure what ruptures gain.</summary>
    internal bool IgnoresRuptures { get; init; }

    /// <summary>
    /// Returns the range of events that may trigger. It includes those a little too small to be forecast, which show where activity is.
    /// It includes intermediate depths too, unless the range was made shallower than usual on purpose.
    /// </summary>
    public static ModelledRange TriggerRange(ModelledRange range) => new(
        range.MinMagnitude - 0.5,
        range.MaxDepthKm < ModelledRange.Default.MaxDepthKm ? range.MaxDepthKm : Math.Max(range.MaxDepthKm, IntermediateDepthKm));
}
