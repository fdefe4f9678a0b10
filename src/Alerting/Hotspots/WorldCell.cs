using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Hotspots;

/// <summary>
/// A cell of the global grid, numbered from Greenwich and the equator, so that it is the same cell in every region's grid.
/// </summary>
public readonly record struct WorldCell(int Column, int Row)
{
    internal const int PerDegree = CellGrid.ForecastCellsPerDegree;

    private const int ColumnCount = 360 * PerDegree;

    internal GeoPoint Centre => new(Math.Round((Row + 0.5) / PerDegree, 6), Math.Round((Column + 0.5) / PerDegree, 6));

    internal static WorldCell From(CellGrid grid, int index) =>
        At(grid.FirstColumn + (index % grid.Columns), grid.FirstRow + (index / grid.Columns));

    internal static WorldCell From(GeoPoint place) =>
        At((int)Math.Floor(place.Longitude * PerDegree), (int)Math.Floor(place.Latitude * PerDegree));

    /// <summary>The eight cells round it, across the antimeridian too.</summary>
    internal IEnumerable<WorldCell> Neighbours()
    {
        for (var i = 0; i < 9; i++)
        {
            if (i != 4)
            {
                yield return At(Column + (i % 3) - 1, Row + (i / 3) - 1);
            }
        }
    }

    private static WorldCell At(int column, int row) =>
        new(((column + ColumnCount + (ColumnCount / 2)) % ColumnCount) - (ColumnCount / 2), row);
}
