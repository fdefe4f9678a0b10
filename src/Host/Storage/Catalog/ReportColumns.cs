using Aftershock.Ingest.Reports;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Storage;

/// <summary>The columns of a <see cref="Report"/>, which both the reports and the events table start their rows with.</summary>
internal static class ReportColumns
{
    public const string Names =
        "source, source_id, time, latitude, longitude, depth_km, magnitude, magnitude_type, place, event_type, aliases, updated_at";

    public const int Count = 12;

    public static object?[] Values(Report report) =>
    [
        report.Source, report.Id, report.Origin.Time.ToUnixTimeMilliseconds(),
        report.Origin.Epicentre.Latitude, report.Origin.Epicentre.Longitude, report.Origin.DepthKm, report.Origin.Magnitude,
        report.MagnitudeType, report.Place, report.EventType, report.Aliases, report.UpdatedAt?.ToUnixTimeMilliseconds(),
    ];

    public static Report Read(Row row)
    {
        var epicentre = new GeoPoint(row.GetDouble(3), row.GetDouble(4));
        return new Report(row.GetString(0), row.GetString(1), new Origin(Time(2)!.Value, epicentre, Number(5), Number(6)))
        {
            MagnitudeType = Text(7),
            Place = Text(8),
            EventType = Text(9),
            Aliases = row.GetString(10),
            UpdatedAt = Time(11),
        };

        double? Number(int column) => row.IsNull(column) ? null : row.GetDouble(column);
        string? Text(int column) => row.IsNull(column) ? null : row.GetString(column);
        DateTimeOffset? Time(int column) => row.IsNull(column) ? null : row.GetTime(column);
    }
}
