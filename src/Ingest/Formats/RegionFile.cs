using System.Text.Json;
using Aftershock.Models;
using Aftershock.Models.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Union;
using NetTopologySuite.Operation.Valid;
using static System.FormattableString;

namespace Aftershock.Ingest.Formats;

/// <summary>Reads a region from GeoJSON: the union of every polygon in a geometry, a feature or a collection.</summary>
public static class RegionFile
{
    public static Region Read(string name, string path)
    {
        var open = TextDecoder.ForFile(path);
        try
        {
            using var reader = open();
            return Parse(name, reader.ReadToEnd());
        }
        catch (Exception error) when (error is InvalidInputException or IOException or InvalidDataException)
        {
            throw new InvalidInputException($"{path}: {error.Message}", error);
        }
    }

    internal static Region Parse(string name, string geoJson)
    {
        using var document = JsonFields.Parse(geoJson);

        // Region takes the jumps at the antimeridian out, and only then do the shapes make sense in a plane.
        var polygons = Polygons(document.RootElement).Select(rings => ToPolygon(Region.FromPolygons(name, [rings]))).ToList();
        if (polygons.Count == 0)
        {
            throw new InvalidInputException("it has no Polygon or MultiPolygon");
        }

        var union = UnaryUnionOp.Union(polygons);
        var parts = Enumerable.Range(0, union.NumGeometries).Select(union.GetGeometryN).OfType<Polygon>();
        return Region.FromPolygons(name, parts.Select(part => part.Holes.Prepend(part.Shell).Select(ToCorners)));
    }

    private static IEnumerable<List<GeoPoint[]>> Polygons(JsonElement element) => element.Text("type") switch
    {
        "FeatureCollection" => Items(element.Member("features"), "features").SelectMany(Polygons),
        "GeometryCollection" => Items(element.Member("geometries"), "geometries").SelectMany(Polygons),
        "Feature" => element.Member("geometry") is { } geometry ? Polygons(geometry) : [],
        "Polygon" => [Rings(element.Member("coordinates"))],
        "MultiPolygon" => Items(element.Member("coordinates"), "coordinates").Select(polygon => Rings(polygon)),
        _ => [],
    };

    private static List<GeoPoint[]> Rings(JsonElement? polygon) =>
        [.. Items(polygon, "coordinates").Select(ring => Items(ring, "a ring").Select(Corner).ToArray())];

    private static GeoPoint Corner(JsonElement corner) =>
        Items(corner, "a corner").Take(2).Select(value => value.AsNumber("a coordinate")).ToArray() is [{ } longitude, { } latitude]
            ? new GeoPoint(latitude, longitude)
            : throw JsonFields.WrongKind("a corner", corner, "a longitude and a latitude");

    private static JsonElement.ArrayEnumerator Items(JsonElement? array, string name) => array switch
    {
        null => throw JsonFields.Missing(name),
        { ValueKind: JsonValueKind.Array } items => items.EnumerateArray(),
        { } other => throw JsonFields.WrongKind(name, other, "a list"),
    };

    private static Polygon ToPolygon(Region region)
    {
        var rings = region.Rings
            .Select(ring => new LinearRing([.. ring.Append(ring[0]).Select(corner => new Coordinate(corner.Longitude, corner.Latitude))]))
            .ToArray();
        var polygon = new Polygon(rings[0], rings[1..]);
        return new IsValidOp(polygon) { SelfTouchingRingFormingHoleValid = true }.ValidationError is { } error
            ? throw new InvalidInputException(Invariant($"the outline is not valid: {error.Message} at {error.Coordinate.X},{error.Coordinate.Y}"))
            : polygon;
    }

    private static GeoPoint[] ToCorners(LinearRing ring) => [.. ring.Coordinates.Select(corner => new GeoPoint(corner.Y, corner.X))];
}
