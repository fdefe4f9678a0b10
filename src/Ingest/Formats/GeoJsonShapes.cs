using System.Text.Json;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Formats;

/// <summary>Splits any GeoJSON (a geometry, a feature or a collection) into its simple shapes.</summary>
internal static class GeoJsonShapes
{
    public static IEnumerable<GeoJsonShape> Read(JsonElement element, JsonElement properties = default)
    {
        var coordinates = element.Member("coordinates");
        return element.Text("type") switch
        {
            "FeatureCollection" => Items(element.Member("features"), "features").SelectMany(feature => Read(feature)),
            "GeometryCollection" => Items(element.Member("geometries"), "geometries").SelectMany(part => Read(part, properties)),
            "Feature" => element.Member("geometry") is { } geometry ? Read(geometry, element.Member("properties") ?? default) : [],
            "Point" => [Line([Corner(coordinates ?? throw JsonFields.Missing("coordinates"))])],
            "MultiPoint" => Corners(coordinates).Select(corner => Line([corner])),
            "LineString" => [Line(Corners(coordinates))],
            "MultiLineString" => Items(coordinates, "coordinates").Select(line => Line(Corners(line))),
            "Polygon" => [Polygon(coordinates)],
            "MultiPolygon" => Items(coordinates, "coordinates").Select(polygon => Polygon(polygon)),
            null when coordinates is null && element.Member("geometry") is null => [],
            null => throw JsonFields.Missing("type"),
            var other => throw new InvalidInputException($"'{other}' is not a GeoJSON type, such as Feature, LineString or Polygon"),
        };

        GeoJsonShape Line(GeoPoint[] corners) => new(false, [corners], properties);

        GeoJsonShape Polygon(JsonElement? rings) => new(true, [.. Items(rings, "coordinates").Select(ring => Corners(ring))], properties);
    }

    private static GeoPoint[] Corners(JsonElement? line) => [.. Items(line, "a line").Select(Corner)];

    private static GeoPoint Corner(JsonElement corner) =>
        corner.ValueKind == JsonValueKind.Array && corner.GetArrayLength() >= 2
        && corner[0].AsNumber("a longitude") is { } longitude && corner[1].AsNumber("a latitude") is { } latitude
            ? new GeoPoint(latitude, longitude)
            : throw JsonFields.WrongKind("a corner", corner, "a longitude and a latitude");

    private static JsonElement.ArrayEnumerator Items(JsonElement? array, string name) => array switch
    {
        null => throw JsonFields.Missing(name),
        { ValueKind: JsonValueKind.Array } items => items.EnumerateArray(),
        { } other => throw JsonFields.WrongKind(name, other, "a list"),
    };
}
