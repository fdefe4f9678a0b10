namespace Aftershock.Models.Geography;

/// <summary>A value for each cell of a grid; NaN where there is none, as outside the region.</summary>
public sealed record CellMap(CellGrid Cells, IReadOnlyList<double> Values)
{
    /// <summary>Returns the cells that are the highest within a distance, highest first.</summary>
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

    /// <summary>Returns the grid with the finest round cell size that keeps a region's map quick to draw and to load.</summary>
    internal static CellGrid GridFor(Region region)
    {
        const int MaxCells = 32_000;
        int[] cellsPerDegree = [1000, 500, 200, 100, 50, 40, 20, 10, 5, 2, 1];
        return cellsPerDegree
            .Select(n => CellGrid.Covering(region.Bounds, n))
            .First(x => (long)x.Columns * x.Rows <= MaxCells || x.CellsPerDegree == 1);
    }
}
