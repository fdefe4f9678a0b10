using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;
using Microsoft.Data.Sqlite;

namespace Aftershock.Host.Storage;

/// <summary>The reports and events tables, for the length of one write.</summary>
internal sealed class CatalogTransaction(Statements sql, long lastEventId) : ICatalogStore
{
    public const string SelectEvents = $"SELECT {ReportColumns.Names}, id, report_count FROM events";

    private const string SelectReports = $"SELECT {ReportColumns.Names}, withdrawn, event_id FROM reports";
    private const string Row = "VALUES (@0, @1, @2, @3, @4, @5, @6, @7, @8, @9, @10, @11, @12, @13)";

    public long LastEventId { get; private set; } = lastEventId;

    public static CatalogEvent ReadEvent(SqliteDataReader row) =>
        new(row.GetInt64(ReportColumns.Count), ReportColumns.Read(row), row.GetInt32(ReportColumns.Count + 1));

    public StoredReport? FindReport(string source, string id) =>
        sql.Query($"{SelectReports} WHERE source = @0 AND source_id = @1", ReadReport, source, id).FirstOrDefault();

    public IReadOnlyList<StoredReport> ReportsIn(TimeWindow window) => sql.Query(
        $"{SelectReports} WHERE time >= @0 AND time < @1",
        ReadReport,
        window.From.ToUnixTimeMilliseconds(),
        window.To.ToUnixTimeMilliseconds());

    public void SaveReport(StoredReport report) => sql.Execute(
        $"REPLACE INTO reports ({ReportColumns.Names}, withdrawn, event_id) {Row}",
        [.. ReportColumns.Values(report.Report), report.Withdrawn, report.EventId]);

    public CatalogEvent? FindEvent(long id) => sql.Query($"{SelectEvents} WHERE id = @0", ReadEvent, id).FirstOrDefault();

    public long NextEventId() => ++LastEventId;

    public void SaveEvent(CatalogEvent catalogEvent) => sql.Execute(
        $"REPLACE INTO events ({ReportColumns.Names}, id, report_count) {Row}",
        [.. ReportColumns.Values(catalogEvent.Preferred), catalogEvent.Id, catalogEvent.ReportCount]);

    public void DeleteEvent(long id) => sql.Execute("DELETE FROM events WHERE id = @0", id);

    private static StoredReport ReadReport(SqliteDataReader row) => new(
        ReportColumns.Read(row),
        row.GetBoolean(ReportColumns.Count),
        row.IsDBNull(ReportColumns.Count + 1) ? null : row.GetInt64(ReportColumns.Count + 1));
}
