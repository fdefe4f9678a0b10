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

        // Region removes the jumps at the antimeridian. Only then do the shapes make sense in a plane.
        var polygons = GeoJsonShapes.Read(document.RootElement)
            .Where(x => x.IsPolygon)
            .Select(x => ToPolygon(Region.FromPolygons(name, [x.Lines])))
            .ToList();
        if (polygons.Count == 0)
        {
            throw new InvalidInputException("it has no Polygon or MultiPolygon");
        }

        var union = UnaryUnionOp.Union(polygons);
        var parts = Enumerable.Range(0, union.NumGeometries).Select(union.GetGeometryN).OfType<Polygon>();
        return Region.FromPolygons(name, parts.Select(part => part.Holes.Prepend(part.Shell).Select(ToCorners)));
    }

    private static Polygon ToPolygon(Region region)
    {
        var rings = region.Rings
            .Select(ring => new LinearRing([.. ring.Append(ring[0]).Select(corner => new Coordinate(corner.Longitude, corner.Latitude))]))
            .ToArray();
        var polygon = new Polygon(rings[0], rings[1..]);
        return new IsValidOp(polygon) { SelfTouchingRingFormingHoleValid = true }.ValidationError is { } error
            ? throw new InvalidInputException(
                Invariant($"the outline is not valid: {error.Message} at {error.Coordinate.X},{error.Coordinate.Y}"))
            : polygon;
    }

    private static GeoPoint[] ToCorners(LinearRing ring) => [.. ring.Coordinates.Select(corner => new GeoPoint(corner.Y, corner.X))];
}
