using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Api;

/// <summary>Cell values row by row from the south-west; null outside the region. <c>meaning</c> names them, with the unit.</summary>
internal sealed record MapView(double West, double South, double CellDegrees, int Columns, int Rows, double?[] Values)
{
    public string Meaning { get; init; } = "";

    /// <summary>What it lacks, if anything.</summary>
    public string? Note { get; init; }

    public DateTimeOffset? IssuedAt { get; init; }

    public static MapView From(CellMap map) => From(map.Cells, i => map.Values[i]);

    public static MapView From(RegionForecast forecast, Func<int, double> value) =>
        From(forecast.Grid.Cells, i => forecast.Grid.Shares[i] > 0 ? value(i) : double.NaN) with { IssuedAt = forecast.Time };

    /// <summary>A square for each cell that has a value.</summary>
    public object ToGeoJson() => new
    {
        type = "FeatureCollection",
        description = Meaning,
        features = Values.Index().Where(cell => cell.Item is not null).Select(cell => new
        {
            type = "Feature",
            geometry = new { type = "Polygon", coordinates = new[] { Square(cell.Index) } },
            properties = new { value = cell.Item },
        }),
    };

    private static MapView From(CellGrid cells, Func<int, double> value) => new(
        cells.Bounds.West,
        cells.Bounds.South,
        1.0 / cells.CellsPerDegree,
        cells.Columns,
        cells.Rows,
        [.. Enumerable.Range(0, cells.Count).Select(value).Select(x => double.IsFinite(x) ? x.ToSignificant(3) : (double?)null)]);

    private double[][] Square(int cell)
    {
        var west = GeoPoint.WrapLongitude(West + (((cell % Columns) + 0.5) * CellDegrees)) - (CellDegrees / 2);
        var south = South + (cell / Columns * CellDegrees);
        return [Corner(0, 0), Corner(1, 0), Corner(1, 1), Corner(0, 1), Corner(0, 0)];

        double[] Corner(int east, int north) => [Math.Round(west + (east * CellDegrees), 4), Math.Round(south + (north * CellDegrees), 4)];
    }
}
