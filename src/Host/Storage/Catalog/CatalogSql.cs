using System.Text.Json;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Storage;

/// <summary>Maps the tables <c>reports</c> and <c>events</c> to objects. A row of either starts with the columns of a report.</summary>
internal static class CatalogSql
{
    public const string StoredReportColumns = $"{ReportColumns}, withdrawn, event_id, is_secondary, ruling, is_held, excluded_from";
    public const string EventColumns = $"{ReportColumns}, id, report_count, rupture";
    public const string SelectReports = $"SELECT {StoredReportColumns} FROM reports";
    public const string SelectEvents = $"SELECT {EventColumns} FROM events";

    /// <summary>Selects the reports of the event $1, the preferred one first.</summary>
    public const string SelectReportsOfEvent =
        $"{SelectReports} WHERE (source, source_id) = (SELECT source, source_id FROM events WHERE id = $1) "
        + $"UNION ALL {SelectReports} WHERE event_id = $1 AND is_secondary = 1";

    private const string ReportColumns =
        "source, source_id, time, latitude, longitude, depth_km, magnitude, magnitude_type, place, event_type, aliases, updated_at";

    private const int ReportColumnCount = 12;

    /// <summary>Follows <c>FROM reports</c>, and keeps the reports of the source $1 from the time $2 up to the time $3.</summary>
    public static string WhereSourceAndPeriod(SqlSession sql) =>
        $"{sql.IndexHint("reports_by_source")} WHERE source = $1 AND time >= $2 AND time < $3";

    /// <summary>Selects the few reports that have a ruling or that can be restored. More conditions may follow.</summary>
    public static string SelectRuledOrExcluded(SqlSession sql) =>
        $"{SelectReports} {sql.IndexHint("ruled_reports")} WHERE (ruling IS NOT NULL OR excluded_from IS NOT NULL)";

    public static object?[] ToValues(StoredReport stored) =>
    [
        .. ToValues(stored.Report), stored.Withdrawn, stored.EventId, stored.IsSecondary, ToJson(stored.Ruling), stored.IsHeld,
        stored.ExcludedFromEventId,
    ];

    public static object?[] ToValues(CatalogEvent catalogEvent) =>
        [.. ToValues(catalogEvent.Preferred), catalogEvent.Id, catalogEvent.ReportCount, ToJson(catalogEvent.Rupture)];

    public static Report ReadReport(Row row)
    {
        var epicentre = new GeoPoint(row.GetDouble(3), row.GetDouble(4));
        var origin = new Origin(row.GetTime(2), epicentre, row.GetDoubleOrNull(5), row.GetDoubleOrNull(6));
        return new Report(row.GetString(0), row.GetString(1), origin)
        {
            MagnitudeType = row.GetStringOrNull(7),
            Place = row.GetStringOrNull(8),
            EventType = row.GetStringOrNull(9),
            Aliases = row.GetString(10),
            UpdatedAt = row.GetTimeOrNull(11),
        };
    }

    public static StoredReport ReadStoredReport(Row row) =>
        new(ReadReport(row), row.GetBoolean(ReportColumnCount), row.GetInt64OrNull(ReportColumnCount + 1))
        {
            IsSecondary = row.GetBoolean(ReportColumnCount + 2),
            Ruling = FromJson<ReportRuling>(row, ReportColumnCount + 3),
            IsHeld = row.GetBoolean(ReportColumnCount + 4),
            ExcludedFromEventId = row.GetInt64OrNull(ReportColumnCount + 5),
        };

    public static CatalogEvent ReadEvent(Row row) =>
        new(row.GetInt64(ReportColumnCount), ReadReport(row), row.GetInt32(ReportColumnCount + 1))
        {
            Rupture = FromJson<Ellipse>(row, ReportColumnCount + 2),
        };

    private static string? ToJson<T>(T? value) => value is null ? null : JsonSerializer.Serialize(value, JsonConventions.Options);

    private static T? FromJson<T>(Row row, int column) =>
        row.GetStringOrNull(column) is { } json ? JsonSerializer.Deserialize<T>(json, JsonConventions.Options) : default;

    private static object?[] ToValues(Report report) =>
    [
        report.Source, report.Id, report.Origin.Time, report.Origin.Epicentre.Latitude, report.Origin.Epicentre.Longitude,
        report.Origin.DepthKm, report.Origin.Magnitude, report.MagnitudeType, report.Place, report.EventType, report.Aliases,
        report.UpdatedAt,
    ];
}
