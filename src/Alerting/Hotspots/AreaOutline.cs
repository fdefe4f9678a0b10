using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;

namespace Aftershock.Alerting.Hotspots;

/// <summary>The outline of a set of cells as GeoJSON: outer rings anticlockwise, and cut at the antimeridian, as RFC 7946 asks.</summary>
internal static class AreaOutline
{
    public static JsonElement FromCells(IEnumerable<WorldCell> cells)
    {
        // In whole cells the union is exact.
        var union = DouglasPeuckerSimplifier.Simplify(OverlayNGRobust.Union(Runs(cells)), 0).Normalized().Reverse();
        var polygons = Enumerable.Range(0, union.NumGeometries).Select(i => Rings((Polygon)union.GetGeometryN(i))).ToArray();
        return polygons.Length == 1
            ? JsonSerializer.SerializeToElement(new { type = "Polygon", coordinates = polygons[0] })
            : JsonSerializer.SerializeToElement(new { type = "MultiPolygon", coordinates = polygons });
    }

    private static IEnumerable<Geometry> Runs(IEnumerable<WorldCell> cells) => cells
        .OrderBy(cell => cell.Row).ThenBy(cell => cell.Column)
        .Select((cell, i) => (Cell: cell, Run: (cell.Row, cell.Column - i)))
        .GroupBy(x => x.Run, x => x.Cell)
        .Select(run => GeometryFactory.Default.ToGeometry(
            new Envelope(run.First().Column, run.Last().Column + 1, run.Key.Row, run.Key.Row + 1)));

    private static double[][][] Rings(Polygon polygon) => [.. polygon.Holes.Prepend(polygon.Shell).Select(ring =>
        ring.Coordinates.Select(corner => new[] { corner.X / WorldCell.PerDegree, corner.Y / WorldCell.PerDegree }).ToArray())];
}
