using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>The operational model at the mode of its posterior, with the background that belongs to it.</summary>
/// <param name="Model">The coefficients.</param>
/// <param name="Mode">The posterior at its mode.</param>
/// <param name="Converged">Whether the search reached the mode.</param>
/// <param name="BackgroundPerDay">The background events a day in the region, in the last era.</param>
/// <param name="FloorPerDayPerKm2">The uniform part of the background.</param>
/// <param name="Kernels">The rest of the background, as triggers that never decay.</param>
internal sealed record OperationalEstimate(
    OperationalModel Model, PosteriorPoint Mode, bool Converged, double BackgroundPerDay, double FloorPerDayPerKm2, Trigger[] Kernels);
