using Aftershock.Models.Geography;

namespace Aftershock.Models.Clusters;

/// <summary>A place where a map of intensity is highest, with the ratio of its intensity to the region's mean.</summary>
public sealed record LongTermHotspot(GeoPoint Place, double Intensity, double TimesMean)
{
    private const int MaxCount = 10;

    /// <summary>
    /// Finds the hotspots, highest first, in the top tenth of the map and at twice its mean or more. Such maps have ridges along faults and
    /// trenches instead of peaks, so hotspots are kept a tenth of the region's diagonal apart.
    /// </summary>
    public static IReadOnlyList<LongTermHotspot> Of(CellMap map)
    {
        var ranked = Enumerable.Range(0, map.Values.Count).Where(i => map.Values[i] > 0).OrderByDescending(i => map.Values[i]).ToList();
        var mean = ranked.Sum(i => map.Values[i]) / Math.Max(1, ranked.Count);
        var separationKm = map.Cells.Centre(0).DistanceKm(map.Cells.Centre(map.Cells.Count - 1)) / 10;
        var hotspots = new List<LongTermHotspot>();
        foreach (var i in ranked.Take(ranked.Count / 10).TakeWhile(i => map.Values[i] >= 2 * mean && hotspots.Count < MaxCount))
        {
            if (hotspots.TrueForAll(other => other.Place.DistanceKm(map.Cells.Centre(i)) >= separationKm))
            {
                hotspots.Add(new LongTermHotspot(map.Cells.Centre(i), map.Values[i], map.Values[i] / mean));
            }
        }

        return hotspots;
    }
}
