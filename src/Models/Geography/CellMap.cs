namespace Aftershock.Models.Geography;

/// <summary>A value for each cell of a grid; NaN where there is none, as outside the region.</summary>
public sealed record CellMap(CellGrid Cells, IReadOnlyList<double> Values)
{
    /// <summary>The cells that are the highest within a distance, highest first.</summary>
    public IEnumerable<(GeoPoint Place, double Value)> Peaks(double separationKm)
    {
        var ranked = Enumerable.Range(0, Values.Count).Where(i => Values[i] > 0).OrderByDescending(i => Values[i]).ToList();
        for (var rank = 0; rank < ranked.Count; rank++)
        {
            var place = Cells.Centre(ranked[rank]);
            if (!ranked.Take(rank).Any(higher => Cells.Centre(higher).DistanceKm(place) < separationKm))
            {
                yield return (place, Values[ranked[rank]]);
            }
        }
    }

    internal static CellMap Over(Region region, CellGrid cells, Func<int, double> value) =>
        new(cells, [.. Enumerable.Range(0, cells.Count).Select(i => region.Contains(cells.Centre(i)) ? value(i) : double.NaN)]);

    /// <summary>The finest round cell size that keeps a region's map to a size that draws and loads quickly.</summary>
    internal static CellGrid GridFor(Region region)
    {
        const int MostCells = 32_000;
        int[] cellsPerDegree = [1000, 500, 200, 100, 50, 40, 20, 10, 5, 2, 1];
        return cellsPerDegree
            .Select(n => CellGrid.Covering(region.Bounds, n))
            .First(x => (long)x.Columns * x.Rows <= MostCells || x.CellsPerDegree == 1);
    }
}
