using System.Text.Json;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Layers;

/// <summary>Takes the polygons that have a "code" and a "name" out of a layer.</summary>
internal static class Districts
{
    public static List<District> FromShapes(IEnumerable<GeoJsonShape> shapes) =>
    [
        .. shapes.Where(shape => shape.IsPolygon && shape.Lines is [{ Length: > 3 }, ..])
            .GroupBy(shape => (Code: Label(shape, "code"), Name: Label(shape, "name")))
            .Where(parts => parts.Key is { Code: not null, Name: not null })
            .Select(parts => ToDistrict(parts.Key.Code!, parts.Key.Name!, parts))
            .OfType<District>(),
    ];

    private static string? Label(GeoJsonShape shape, string name) =>
        shape.Properties.Member(name) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } value ? value.AsText(name) : null;

    private static District? ToDistrict(string code, string name, IEnumerable<GeoJsonShape> parts)
    {
        // Holes are enclaves, which an alert for their surroundings concerns too.
        var outlines = parts.Select(part => part.Lines.Take(1)).Where(HasArea).ToList();
        return outlines.Count > 0 ? new District(code, name, new Territory(Region.FromPolygons(name, outlines))) : null;
    }

    // Simplification can shrink an islet to a line.
    private static bool HasArea(IEnumerable<GeoPoint[]> outline)
    {
        try
        {
            return Region.FromPolygons("", [outline]).Rings.Count > 0;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }
}
