using Aftershock.Models.Clusters;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The part of a fitted background that follows the cluster model's trend.</summary>
/// <param name="Density">Where its events fall.</param>
/// <param name="EventsPerDay">How many there are in the region.</param>
/// <param name="Share">Their share of all background events.</param>
internal sealed record TrendRate(TrendDensity Density, double EventsPerDay, double Share)
{
    public double PerDayPerKm2At(GeoPoint place) => EventsPerDay * Density.At([place])[0];

    /// <summary>Adds the rate at each cell's centre, per day and km².</summary>
    public void AddTo(double[] rates, CellGrid cells) =>
        Arrays.AddScaled(rates, EventsPerDay, Density.At(Enumerable.Range(0, cells.Count).Select(cells.Centre)));
}
