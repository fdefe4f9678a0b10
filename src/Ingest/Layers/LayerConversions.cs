using System.Globalization;
using System.Text;
using System.Text.Json;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Ingest.Layers;

/// <summary>
/// Turns the originals into the files that the data folder keeps. They cover the whole Earth, since any region must work.
/// </summary>
public static class LayerConversions
{
    /// <summary>A collection of lines and points, which carries its credit with it.</summary>
    public static byte[] ToGeoJson(Layer layer) => Collection(layer.Credit, layer.Shapes.Lines.Select(line => new
    {
        type = "Feature",
        properties = new { },
        geometry = line is [var point]
            ? new { type = "Point", coordinates = (object)Corner(point) }
            : new { type = "LineString", coordinates = (object)line.Select(Corner) },
    }));

    internal static byte[] Collection<T>(string? credit, IEnumerable<T> features) =>
        JsonSerializer.SerializeToUtf8Bytes(new { type = "FeatureCollection", attribution = credit, features }, JsonConventions.Options);

    internal static double[] Corner(GeoPoint point) => [Math.Round(point.Longitude, 4), Math.Round(point.Latitude, 4)];

    internal static byte[] Trenches(byte[] plateBoundaries, string credit) => ToGeoJson(new Layer(Subduction(plateBoundaries), credit));

    /// <summary>
    /// The fault data include the trenches. They are removed, or the distances to a fault and to a trench would be the same.
    /// </summary>
    internal static byte[] Faults(byte[] shapefile, byte[] plateBoundaries, string credit) =>
        ToGeoJson(new Layer(LayerFile.Parse(shapefile).Shapes.Except(Subduction(plateBoundaries), distanceKm: 40), credit));

    /// <summary>Velocities and their errors are in mm a year, relative to the Sunda plate.</summary>
    internal static byte[] Gps(byte[] table)
    {
        var rows = Encoding.UTF8.GetString(table).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            .Select(cells => Invariant(
                $"{GeoPoint.WrapLongitude(double.Parse(cells[0], CultureInfo.InvariantCulture))},{string.Join(',', cells[1..])}\n"));
        return Encoding.UTF8.GetBytes(string.Concat(rows.Prepend("lon,lat,ve,vn,se,sn,corr,site,study\n")));
    }

    private static Shapes Subduction(byte[] plateBoundaries)
    {
        using var document = LayerFile.ParseJson(plateBoundaries);
        return new Shapes(
            [.. GeoJsonShapes.Read(document.RootElement).Where(x => x.Properties.Text("Type") == "subduction").SelectMany(x => x.Lines)]);
    }
}
