using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Aftershock.Models.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Precision;
using NetTopologySuite.Simplify;

namespace Aftershock.Ingest.Layers;

/// <summary>Takes Indonesia's regencies out of the SQL files that they are published in. The SQL is read as text, never run.</summary>
internal static partial class RegencyConversion
{
    public static byte[] ToGeoJson(byte[][] files, string credit) => LayerConversions.Collection(credit, files
        .SelectMany(file => Row().Matches(Encoding.UTF8.GetString(file)))
        .Select(row => new
        {
            type = "Feature",
            properties = new
            {
                code = row.Groups["code"].Value,
                name = row.Groups["name"].Value.Trim(),
                province_code = row.Groups["code"].Value[..2],
            },
            geometry = new { type = "MultiPolygon", coordinates = Coordinates(Outline(row.Groups["path"].Value)) },
        }));

    /// <summary>A code, a name, a point, and rings of latitude and longitude as JSON.</summary>
    [GeneratedRegex(@"\(\s*'(?<code>\d\d\.\d\d)'\s*,\s*'(?<name>[^']*)'\s*,[^,]*,[^,]*,\s*'(?<path>[^']*)'", RegexOptions.ExplicitCapture)]
    private static partial Regex Row();

    private static Geometry Outline(string path)
    {
        using var document = JsonDocument.Parse(path);
        var root = document.RootElement;
        IEnumerable<JsonElement> groups = root[0][0][0].ValueKind == JsonValueKind.Array ? root.EnumerateArray() : [root];
        var whole = OverlayNGRobust.Union(groups.Select(Group));

        // The tolerance is about 400 m, and finer for a small city.
        var simple = TopologyPreservingSimplifier.Simplify(whole, Math.Min(0.004, Math.Sqrt(whole.Area) / 100));
        return GeometryPrecisionReducer.Reduce(GeometryFixer.Fix(simple), new PrecisionModel(1e4)).Normalized().Reverse();
    }

    /// <summary>The rings after the first may be holes or further islands; only where they lie tells which.</summary>
    private static Geometry Group(JsonElement rings) => rings.EnumerateArray()
        .Where(ring => ring.GetArrayLength() >= 3)
        .Select(ring =>
            ring.EnumerateArray().Append(ring[0]).Select(corner => new Coordinate(corner[1].GetDouble(), corner[0].GetDouble())))
        .Select(corners => GeometryFixer.Fix(GeometryFactory.Default.CreatePolygon([.. corners])))
        .Aggregate((Geometry)Polygon.Empty, (sum, ring) =>
            OverlayNGRobust.Overlay(sum, ring, SpatialFunction.SymDifference));

    private static IEnumerable<IEnumerable<IEnumerable<double[]>>> Coordinates(Geometry outline) => PolygonExtracter.GetPolygons(outline)
        .Cast<Polygon>()
        .Select(polygon => polygon.Holes.Prepend(polygon.Shell)
            .Select(ring => ring.Coordinates.Select(x => LayerConversions.Corner(new GeoPoint(x.Y, x.X)))));
}
