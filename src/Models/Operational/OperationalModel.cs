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
    internal double[] Coefficients => [.. RegressionTerm.All.Select(term => Terms[term.Name].Value)];

    /// <summary>
    /// Returns the range of events that may trigger. It includes those a little too small to be forecast, which show where activity is.
    /// </summary>
    public static ModelledRange TriggerRange(ModelledRange range) => range with { MinMagnitude = range.MinMagnitude - 0.5 };
}
