using System.Buffers.Binary;
using System.IO.Compression;
using System.Text.Json;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using static System.FormattableString;

namespace Aftershock.Ingest.Layers;

/// <summary>Reads a layer from GeoJSON, a shapefile or a zipped shapefile, recognised by content.</summary>
public static class LayerFile
{
    /// <exception cref="InvalidInputException">It cannot be read, has no shapes, or is not in degrees.</exception>
    public static Layer Read(string path)
    {
        var bytes = TextDecoder.ReadBytes(path);
        try
        {
            return Parse(bytes);
        }
        catch (Exception error) when (error is InvalidInputException or IOException or InvalidDataException)
        {
            throw new InvalidInputException($"{path}: {error.Message}", error);
        }
    }

    internal static Layer Parse(byte[] bytes)
    {
        var layer = bytes switch
        {
            [0, 0, 0x27, 0x0A, ..] => FromShapefile(bytes),
            [0x50, 0x4B, 3, 4, ..] => FromShapefile(Unzip(bytes)),
            _ => FromGeoJson(bytes),
        };
        foreach (var (latitude, longitude) in layer.Shapes.Lines.SelectMany(line => line))
        {
            if (!(Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 360))
            {
                throw new InvalidInputException(
                    Invariant($"the corner {longitude},{latitude} is not a longitude and a latitude in degrees; ")
                    + "save the layer in WGS 84 (EPSG:4326)");
            }
        }

        return layer.Shapes.Lines.Count > 0 ? layer : throw new InvalidInputException("it has no points, lines or polygons");
    }

    internal static JsonDocument ParseJson(byte[] bytes)
    {
        using var reader = TextDecoder.Open(new MemoryStream(bytes));
        return JsonFields.Parse(reader.ReadToEnd());
    }

    private static Layer FromGeoJson(byte[] bytes)
    {
        using var document = ParseJson(bytes);
        var shapes = GeoJsonShapes.Read(document.RootElement).ToList();
        var lines = shapes.SelectMany(shape => shape.Lines).Where(line => line.Length > 0);
        return new Layer(new Shapes([.. lines]), document.RootElement.Text("attribution")) { Districts = Districts.FromShapes(shapes) };
    }

    /// <summary>Only the geometry is wanted, so the .shp file is enough.</summary>
    private static Layer FromShapefile(byte[] bytes)
    {
        const int HeaderBytes = 100;
        if (bytes.Length < HeaderBytes || 2L * BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(24)) > bytes.Length)
        {
            throw new InvalidInputException("the shapefile is cut short");
        }

        try
        {
            var options = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
            using var reader = Shp.OpenRead(new MemoryStream(bytes), options);
            return new Layer(new Shapes([.. reader.SelectMany(Lines)]), null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library has no one kind of exception for a damaged file.
            throw new InvalidInputException($"the shapefile is damaged: {Excerpt.From(error.Message, 160)}", error);
        }
    }

    private static IEnumerable<GeoPoint[]> Lines(Geometry? geometry) => geometry switch
    {
        null or { IsEmpty: true } => [],
        GeometryCollection parts => parts.Geometries.SelectMany(Lines),
        Polygon polygon => polygon.Holes.Prepend(polygon.Shell).SelectMany(Lines),
        _ => [Array.ConvertAll(geometry.Coordinates, corner => new GeoPoint(corner.Y, corner.X))],
    };

    private static byte[] Unzip(byte[] bytes)
    {
        const long MaxBytes = 1 << 30;
        using var archive = new ZipArchive(new MemoryStream(bytes));

        // macOS adds a hidden twin of each file.
        var shapefiles = archive.Entries
            .Where(x => x.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase) && !x.Name.StartsWith('.'))
            .ToList();
        if (shapefiles is not [{ Length: <= MaxBytes } entry])
        {
            throw new InvalidInputException($"the archive must hold one .shp file of up to 1 GB, and holds {shapefiles.Count}");
        }

        using var content = entry.Open();
        var unpacked = new byte[entry.Length];
        content.ReadExactly(unpacked);
        return unpacked;
    }
}
