using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Ingest.Layers;

/// <summary>Reads GPS velocities and slab models.</summary>
public static class GeodeticFiles
{
    private const string Longitude = "lon longitude long bujur x";
    private const string Latitude = "lat latitude lintang y";

    /// <summary>In mm a year, in any one frame. Without a header the columns are GMT's: lon, lat, ve, vn, se, sn, corr, site.</summary>
    /// <exception cref="InvalidInputException">The message names the line and the cause.</exception>
    public static IReadOnlyList<GpsStation> ReadGps(string path)
    {
        string[] names =
        [
            Longitude, Latitude, "ve veast east e", "vn vnorth north n", "se sige sigmae sve", "sn sign sigman svn", "corr",
            "site station name",
        ];
        var stations = NumberTable.Read(path, names, required: 4, row =>
        {
            var scale = row.Unit(2) is "M/YR" or "M/Y" or "M/A" ? 1000 : row.Unit(2) is "CM/YR" or "CM/Y" or "CM/A" ? 10 : 1;
            return new GpsStation(
                row.Text(7),
                Place(row),
                new Velocity(scale * row.Required(2, "ve", -500, 500), scale * row.Required(3, "vn", -500, 500)),
                new Velocity(scale * row.Number(4, "se", 0, 500) ?? 1, scale * row.Number(5, "sn", 0, 500) ?? 1));
        });
        return stations.Max(x => double.Hypot(x.Velocity.East, x.Velocity.North)) is > 0 and < 0.3
            ? throw new InvalidInputException(
                $"{path}: no velocity reaches 0.3, so they seem to be in metres; give mm a year, or the title 've (m/yr)'")
            : stations;
    }

    /// <summary>Slab2's own files count depth as negative, and have NaN off the slab; both are understood.</summary>
    /// <exception cref="InvalidInputException">The message names the line and the cause.</exception>
    public static SlabSurface ReadSlab(string path) => new(NumberTable.Read(
        path,
        [Longitude, Latitude, "depth dep kedalaman z", "dip", "strike str"],
        required: 3,
        row => row.Number(2, "depth", -1000, 1000) is { } km
            ? new SlabNode(Place(row), Math.Abs(km), row.Number(4, "strike", -360, 360))
            : null));

    private static GeoPoint Place(NumberTable row) =>
        new(row.Required(1, "latitude", -90, 90), GeoPoint.WrapLongitude(row.Required(0, "longitude", -180, 360)));
}
