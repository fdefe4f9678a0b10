using System.Text.Json;
using Aftershock.Host.Reports;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Simulation;
using static System.FormattableString;

namespace Aftershock.Host.Exports;

/// <summary>Writes the forecast for each cell of an area. The incremental grid gives the pattern, and the simulations the total.</summary>
internal sealed class GridForecastWriter
{
    private const double LastBinMagnitude = 9;

    private readonly RegionForecast _forecast;
    private readonly ForecastArea _area;
    private readonly (int Cell, double Expected)[] _cells;

    public GridForecastWriter(RegionForecast forecast, ForecastArea area, double expectedTotal)
    {
        var grid = forecast.Grid;
        var isWholeRegion = area is { Circle: null, Polygon: null };

        // CSEP's files are ordered by longitude, and then by latitude.
        var cells = Enumerable.Range(0, grid.Cells.Count)
            .Where(i => grid.Shares[i] > 0 && (isWholeRegion || area.Contains(grid.Cells.Centre(i))))
            .OrderBy(i => i % grid.Cells.Columns)
            .Select(i => (Cell: i, Expected: (double)forecast.ExpectedPerCell[i] * grid.Shares[i]))
            .ToArray();
        if (cells.Length == 0)
        {
            throw new InvalidInputException("the area holds the centre of no 0.1 degree cell, so it cannot be exported as a grid");
        }

        var scale = expectedTotal > 0 ? expectedTotal / cells.Sum(x => x.Expected) : 1;
        _forecast = forecast;
        _area = area;
        _cells = Array.ConvertAll(cells, x => (x.Cell, scale * x.Expected));
    }

    public void WriteGeoJson(Stream stream, Continuations simulations)
    {
        var ranges = new CellRanges(simulations, _forecast.Grid.Cells, _area);
        var threshold = _forecast.Model.Range.MinMagnitude;
        var leading = Enumerable.Range(5, 4).Where(m => m >= threshold)
            .ToDictionary(m => $"probabilityM{m}", m => _forecast.LeadingPerCell(m));
        var features = _cells.Select(x =>
        {
            var scale = x.Expected / _forecast.ExpectedPerCell[x.Cell];
            var properties = leading.ToDictionary(y => y.Key, y => RegionForecast.Chance(scale * y.Value[x.Cell]).ToSignificant(4));
            properties["median"] = ranges.Quantile(x.Cell, 0.5);
            properties["low"] = ranges.Quantile(x.Cell, 0.025);
            properties["high"] = ranges.Quantile(x.Cell, 0.975);
            properties["expected"] = x.Expected.ToSignificant(6);
            return new { type = "Feature", properties, geometry = DataFiles.CellPolygon(_forecast.Grid.Cells, x.Cell) };
        });
        var from = _forecast.Time;
        var to = _forecast.Time + _forecast.Horizon;
        JsonSerializer.Serialize(
            stream, new { type = "FeatureCollection", from, to, minMagnitude = threshold, features }, JsonConventions.Options);
    }

    /// <summary>
    /// Writes CSEP's gridded format. Every cell has every magnitude bin of 0.1, and the last bin has no upper limit.
    /// The edges of cells are computed from integers, because readers compare them exactly.
    /// </summary>
    public void WriteCsep(Stream stream)
    {
        var grid = _forecast.Grid.Cells;
        var range = _forecast.Model.Range;
        var count = Math.Max(1, (int)Math.Round(10 * (LastBinMagnitude - range.MinMagnitude)) + 1);
        var bins = Enumerable.Range(0, count).Select(k => (From: Magnitude(k), To: Magnitude(k + 1))).Select((bin, k) => (
            Text: Invariant($"{bin.From} {bin.To}"),
            Share: _forecast.ShareAbove(bin.From) - (k + 1 < count ? _forecast.ShareAbove(bin.To) : 0))).ToArray();
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (var (cell, expected) in _cells.OrderBy(x => Column(x.Cell)))
        {
            var column = Column(cell);
            var row = grid.FirstRow + (cell / grid.Columns);
            var place = Invariant($"{Edge(column)} {Edge(column + 1)} {Edge(row)} {Edge(row + 1)} 0 {range.MaxDepthKm}");
            foreach (var (text, share) in bins)
            {
                writer.WriteLine(Invariant($"{place} {text} {expected * share:0.00000e+00} 1"));
            }
        }

        // Longitudes run from -180 to 180, as in the catalogues that the grid is compared with, also across the antimeridian.
        int Column(int cell) => (int)Math.Floor(grid.Centre(cell).Longitude * grid.CellsPerDegree);

        double Edge(int index) => (double)index / grid.CellsPerDegree;

        double Magnitude(int k) => Math.Round(range.MinMagnitude + (k / 10.0), 6);
    }
}
