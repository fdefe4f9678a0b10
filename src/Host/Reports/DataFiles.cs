using System.Text.Json;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Reports;

/// <summary>Tables and grids as files that spreadsheets and GIS programs open.</summary>
internal static class DataFiles
{
    public static Attachment Csv(string name, string[] header, IEnumerable<object?[]> rows) =>
        new($"{name}.csv", stream => CsvWriter.Write(stream, header, rows));

    /// <summary>One polygon for each cell that has a value.</summary>
    public static Attachment GeoJson(string name, string property, CellMap map) => new($"{name}.geojson", stream =>
    {
        var features = Enumerable.Range(0, map.Values.Count).Where(i => double.IsFinite(map.Values[i])).Select(i => new
        {
            type = "Feature",
            properties = new Dictionary<string, double> { [property] = map.Values[i].ToSignificant(5) },
            geometry = CellPolygon(map.Cells, i),
        });
        JsonSerializer.Serialize(stream, new { type = "FeatureCollection", features }, JsonConventions.Options);
    });

    /// <summary>The outline of a cell as a GeoJSON geometry.</summary>
    public static object CellPolygon(CellGrid cells, int index)
    {
        var centre = cells.Centre(index);
        var half = 0.5 / cells.CellsPerDegree;
        double[][] ring = [Corner(-1, -1), Corner(1, -1), Corner(1, 1), Corner(-1, 1), Corner(-1, -1)];
        return new { type = "Polygon", coordinates = new[] { ring } };

        double[] Corner(int east, int north) =>
            [Math.Round(centre.Longitude + (east * half), 6), Math.Round(centre.Latitude + (north * half), 6)];
    }
}
