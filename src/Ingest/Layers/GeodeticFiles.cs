using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Ingest.Layers;

/// <summary>Reads GPS velocities and slab models.</summary>
public static class GeodeticFiles
{
    private const string Longitude = "lon longitude long bujur x";
    private const string Latitude = "lat latitude lintang y";

    /// <summary>
    /// Reads velocities in mm a year, in any one reference frame. Without a header, the columns are GMT's: lon, lat, ve, vn, se, sn,
    /// corr, site.
    /// </summary>
    /// <exception cref="InvalidInputException">The message names the line and the cause.</exception>
    public static IReadOnlyList<GpsStation> ReadGps(string path)
    {
        string[] names =
        [
            Longitude, Latitude, "ve veast east e", "vn vnorth north n", "se sige sigmae sve", "sn sign sigman svn", "corr",
            "site station name",
        ];
        var stations = NumberTable.Read(path, names, required: 4, row => new GpsStation(
            row.Text(7),
            Place(row),
            new Velocity(Scale(row, 2) * row.Required(2, "ve", -500, 500), Scale(row, 3) * row.Required(3, "vn", -500, 500)),
            new Velocity(Scale(row, 4) * row.Number(4, "se", 0, 500) ?? 1, Scale(row, 5) * row.Number(5, "sn", 0, 500) ?? 1)));
        return stations.Max(x => double.Hypot(x.Velocity.East, x.Velocity.North)) is > 0 and < 0.3
            ? throw new InvalidInputException(
                $"{path}: no velocity reaches 0.3, so they seem to be in metres; give mm a year, or the title 've (m/yr)'")
            : stations;
    }

    /// <summary>Slab2's own files count depth as negative, and have NaN off the slab; both are understood.</summary>
    /// <exception cref="InvalidInputException">The message names the line and the cause.</exception>
    public static SlabSurface ReadSlab(string path)
    {
        var nodes = NumberTable.Read(
            path,
            [Longitude, Latitude, "depth dep kedalaman z", "dip", "strike str"],
            required: 3,
            row => (Place(row), row.Number(2, "depth", -1000, 1000)) is (var place, { } km)
                ? new SlabNode(place, Math.Abs(km), row.Number(4, "strike", -360, 360))
                : null);

        // The gaps in a coarser grid would be taken for crust.
        var latitudes = nodes.Select(node => node.Place.Latitude).Distinct().Order().ToList();
        return latitudes.Zip(latitudes.Skip(1), (south, north) => north - south).DefaultIfEmpty(0).Min() > 0.26
            ? throw new InvalidInputException($"{path}: the nodes are over 0.25 degrees apart; give a finer grid")
            : new SlabSurface(nodes);
    }

    /// <summary>The factor from a column's unit to mm a year. A column that names no unit has that of ve.</summary>
    private static double Scale(NumberTable row, int column) =>
        (row.Unit(column) is { Length: > 0 } own ? own : row.Unit(2)).Split('/', ' ')[0] switch
        {
            "M" => 1000,
            "CM" => 10,
            _ => 1,
        };

    private static GeoPoint Place(NumberTable row) =>
        new(row.Required(1, "latitude", -90, 90), GeoPoint.WrapLongitude(row.Required(0, "longitude", -180, 360)));
}
