using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Operational;

/// <summary>
/// Maps the strike of trenches and faults from the shallow earthquakes along them. That predicts ruptures as well as a map of plate
/// boundaries does, and needs no layer.
/// </summary>
internal static class StrikeMap
{
    private const double BandwidthKm = 120;
    private const double ReachKm = 4 * BandwidthKm;

    // A few scattered places show no strike.
    private const double PriorPlaces = 3;

    public static (WorldGrid Cosine, WorldGrid Sine) Create(IEnumerable<Earthquake> events, DeterministicParallel workers)
    {
        // Each quarter of a degree counts once, so that no sequence outweighs the rest.
        var byLatitude = events.Where(quake => !(quake.DepthKm > ModelledRange.Default.MaxDepthKm))
            .Select(quake => quake.Epicentre)
            .DistinctBy(place => (Math.Floor(4 * place.Latitude), Math.Floor(4 * place.Longitude)))
            .OrderBy(place => place.Latitude)
            .ToArray();
        var latitudes = Array.ConvertAll(byLatitude, place => place.Latitude);
        var points = Array.ConvertAll(byLatitude, SpacePoint.From);
        var axes = workers.Map<(double Cosine, double Sine)>(WorldGrid.Cells.Count, 1024, () => cell =>
        {
            var centre = WorldGrid.Cells.Centre(cell);
            var point = SpacePoint.From(centre);
            var start = Arrays.CountBelow(latitudes, centre.Latitude - (ReachKm / GeoPoint.KmPerDegree));
            var end = Arrays.CountBelow(latitudes, centre.Latitude + (ReachKm / GeoPoint.KmPerDegree));
            var near = Enumerable.Range(start, end - start).Where(i => points[i].SquaredDistanceKm2(point) < ReachKm * ReachKm);
            return FindAxis([.. near.Select(i => centre.OffsetOf(byLatitude[i]))]);
        });
        return (WorldGrid.From(axes.Select(x => x.Cosine), step: 0.05), WorldGrid.From(axes.Select(x => x.Sine), step: 0.05));
    }

    private static (double Cosine, double Sine) FindAxis(PlanePoint[] offsets)
    {
        var weights = Array.ConvertAll(offsets, x => Math.Exp(-((x.X * x.X) + (x.Y * x.Y)) / (2 * BandwidthKm * BandwidthKm)));
        var total = weights.Sum() + 1e-9;
        var meanEast = offsets.Zip(weights, (x, weight) => weight * x.X).Sum() / total;
        var meanNorth = offsets.Zip(weights, (x, weight) => weight * x.Y).Sum() / total;
        var east = offsets.Zip(weights, (x, weight) => weight * (x.X - meanEast) * (x.X - meanEast)).Sum();
        var north = offsets.Zip(weights, (x, weight) => weight * (x.Y - meanNorth) * (x.Y - meanNorth)).Sum();
        var cross = offsets.Zip(weights, (x, weight) => weight * (x.X - meanEast) * (x.Y - meanNorth)).Sum();
        var trace = east + north + (PriorPlaces * BandwidthKm * BandwidthKm);
        return ((north - east) / trace, 2 * cross / trace);
    }
}
