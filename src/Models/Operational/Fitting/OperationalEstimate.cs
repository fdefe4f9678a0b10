using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>The operational model at the mode of its posterior, with the background that belongs to it.</summary>
/// <param name="Model">The coefficients.</param>
/// <param name="Mode">The posterior at its mode.</param>
/// <param name="Converged">Whether the search reached the mode.</param>
/// <param name="Level">The background events a day in the region in the last era, and the level that they have now.</param>
/// <param name="FloorPerDayPerKm2">The uniform part of the background, at a level of 1.</param>
/// <param name="Kernels">The smoothed part of the background, as triggers that never decay.</param>
internal sealed record OperationalEstimate(
    OperationalModel Model, PosteriorPoint Mode, bool Converged, BackgroundLevel Level, double FloorPerDayPerKm2, Trigger[] Kernels)
{
    /// <summary>The part of the background that follows the cluster model's trend, if any, at a level of 1.</summary>
    public TrendRate? Trend { get; init; }

    /// <summary>The normal approximation to the posterior of the coefficients.</summary>
    public required NormalPrior Coefficients { get; init; }

    /// <summary>Returns the log posterior of other coefficients, with the background as it is at the mode.</summary>
    public required Func<double[], double> LogPosteriorOf { get; init; }
}
