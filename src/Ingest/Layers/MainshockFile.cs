using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Layers;

/// <summary>Reads a table of sequence forecasts to score: one row for each, with its circle and another program's answer.</summary>
internal static class MainshockFile
{
    private static readonly string[] Fields =
    [
        "time",
        "latitude lat",
        "longitude lon",
        "lagdays lag",
        "windowdays window",
        "radiuskm radius",
        "centrelat centerlat",
        "centrelon centerlon",
        "q025",
        "q25",
        "median",
        "q75",
        "q975",
        "mean",
        "logscore",
        "observed",
    ];

    /// <summary>The mainshocks have only a time and an epicentre, by which they can be found in a catalogue.</summary>
    /// <exception cref="InvalidInputException">The message names the line and the cause.</exception>
    public static List<SequenceQuestion> Read(string path) => NumberTable.Read(path, Fields, required: 6, row =>
    {
        var time = new TimeText(TimeZoneInfo.Utc).Parse(row.Text(0));
        var latitude = row.Required(1, "lat", -90, 90);
        var longitude = row.Required(2, "lon", -180, 360);
        var mainshock = new Earthquake("", time, new GeoPoint(latitude, GeoPoint.WrapLongitude(longitude)), null, 0);
        var centre = new GeoPoint(
            row.Number(6, "centre_lat", -90, 90) ?? latitude, GeoPoint.WrapLongitude(row.Number(7, "centre_lon", -180, 360) ?? longitude));
        var lagDays = row.Required(3, "lag_days", 1e-6, 3650);
        var windowDays = row.Required(4, "window_days", 1e-3, 3650);
        return new SequenceQuestion(mainshock, lagDays, windowDays, centre, row.Required(5, "radius_km", 1, 3000))
        {
            Reference = ReadReference(row),
        };
    });

    private static ReferenceForecast? ReadReference(NumberTable row)
    {
        const double MaxCount = 1e9;
        if (row.Number(10, "median", 0, MaxCount) is not { } median)
        {
            return null;
        }

        var quantiles = new CountQuantiles(
            row.Required(8, "q025", 0, median),
            row.Number(9, "q25", 0, median),
            median,
            row.Number(11, "q75", median, MaxCount),
            row.Required(12, "q975", median, MaxCount));
        return new ReferenceForecast(quantiles, row.Number(13, "mean", 0, MaxCount), row.Number(14, "log_score", -1e9, 0))
        {
            Observed = row.Number(15, "observed", 0, MaxCount),
        };
    }
}
