namespace Aftershock.Models.Geography;

/// <summary>
/// A block of cells from a worldwide lattice whose lines fall on whole degrees, so that neighbouring grids share their cells.
/// Cells are numbered row by row from the south-west. The first column and row count from Greenwich and the equator.
/// </summary>
public sealed record CellGrid(int CellsPerDegree, int FirstColumn, int FirstRow, int Columns, int Rows)
{
    /// <summary>Forecasts are made on cells of 0.1 degrees.</summary>
    public const int ForecastCellsPerDegree = 10;

    public int Count => Columns * Rows;

    public GeoBox Bounds => new(Degrees(FirstColumn), Degrees(FirstRow), Degrees(FirstColumn + Columns), Degrees(FirstRow + Rows));

    internal double CellHeightKm => GeoPoint.KmPerDegree / CellsPerDegree;

    /// <summary>Returns the cell that holds a place, or null outside the grid.</summary>
    public int? IndexOf(GeoPoint point)
    {
        if (!Bounds.Contains(point))
        {
            return null;
        }

        var column = Math.Clamp(Floor(Bounds.Unwrap(point.Longitude) * CellsPerDegree) - FirstColumn, 0, Columns - 1);
        var row = Math.Clamp(Floor(point.Latitude * CellsPerDegree) - FirstRow, 0, Rows - 1);
        return (row * Columns) + column;
    }

    public GeoPoint Centre(int index) => new(RowLatitude(index / Columns), GeoPoint.WrapLongitude(ColumnLongitude(index % Columns)));

    internal static CellGrid Covering(GeoBox box, int cellsPerDegree)
    {
        var west = Floor(box.West * cellsPerDegree);
        var south = Floor(box.South * cellsPerDegree);
        var east = -Floor(-box.East * cellsPerDegree);
        var north = -Floor(-box.North * cellsPerDegree);
        return new CellGrid(cellsPerDegree, west, south, Math.Clamp(east - west, 1, 360 * cellsPerDegree), Math.Max(1, north - south));
    }

    internal double RowLatitude(int row) => Degrees(FirstRow + row + 0.5);

    internal double ColumnLongitude(int column) => Degrees(FirstColumn + column + 0.5);

    /// <summary>Where a meridian lies, in columns from the western edge, going the shorter way from the grid's middle.</summary>
    internal double ColumnPosition(double longitude) =>
        (Columns / 2.0) + (Math.IEEERemainder(longitude - Degrees(FirstColumn + (Columns / 2.0)), 360) * CellsPerDegree);

    internal double RowPosition(double latitude) => (latitude * CellsPerDegree) - FirstRow;

    internal double CellAreaKm2(int row) => CellHeightKm * CellHeightKm * GeoPoint.Cos(RowLatitude(row));

    /// <summary>The width of a row's cells as seen from another latitude; this gives the haversine distance for small angles.</summary>
    internal double CellWidthKm(int row, double fromLatitude) =>
        CellHeightKm * Math.Sqrt(GeoPoint.Cos(RowLatitude(row)) * Math.Max(1e-3, GeoPoint.Cos(fromLatitude)));

    // In floating point, 0.3 × 10 can be slightly under 3.
    private static int Floor(double cells) => (int)Math.Floor(cells + 1e-7);

    private double Degrees(double cells) => cells / CellsPerDegree;
}
