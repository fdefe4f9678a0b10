using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Storage;

/// <summary>The reports and events tables, for the length of one write.</summary>
internal sealed class CatalogTransaction(SqlSession sql, SourceTimeRangeIndex spans, long lastEventId) : ICatalogStore
{
    public const string SelectEvents = $"SELECT {ReportColumns.Names}, id, report_count FROM events";
    public const string SelectReports = $"SELECT {ReportColumns.Names}, withdrawn, event_id, is_secondary FROM reports";

    /// <summary>Of event @0, the preferred first.</summary>
    public const string SelectReportsOfEvent =
        $"{SelectReports} WHERE (source, source_id) = (SELECT source, source_id FROM events WHERE id = @0) "
        + $"UNION ALL {SelectReports} WHERE event_id = @0 AND is_secondary = 1";

    public const string OfSourceInPeriod = "INDEXED BY reports_by_source WHERE source = @0 AND time >= @1 AND time < @2";

    private readonly string _saveReport =
        sql.Upsert("reports", $"{ReportColumns.Names}, withdrawn, event_id, is_secondary", "source, source_id");
    private readonly string _saveEvent = sql.Upsert("events", $"{ReportColumns.Names}, id, report_count", "id");

    // Hashes of the ids of each source that had no reports before this write. They spare a first import nearly every look-up.
    private readonly Dictionary<string, HashSet<int>> _idsOfNewSources = [];

    public long LastEventId { get; private set; } = lastEventId;

    public static CatalogEvent ReadEvent(Row row) =>
        new(row.GetInt64(ReportColumns.Count), ReportColumns.Read(row), row.GetInt32(ReportColumns.Count + 1));

    public static StoredReport ReadReport(Row row) => new(
        ReportColumns.Read(row),
        row.GetBoolean(ReportColumns.Count),
        row.IsNull(ReportColumns.Count + 1) ? null : row.GetInt64(ReportColumns.Count + 1))
    {
        IsSecondary = row.GetBoolean(ReportColumns.Count + 2),
    };

    public StoredReport? FindReport(string source, string id) =>
        _idsOfNewSources.GetValueOrDefault(source)?.Contains(id.GetHashCode()) == false
            ? null
            : sql.Query($"{SelectReports} WHERE source = @0 AND source_id = @1", ReadReport, source, id).FirstOrDefault();

    public IReadOnlyList<StoredReport> ReportsIn(TimeWindow window) => ReportsNear(window, null, int.MaxValue - 1);

    public IReadOnlyList<StoredReport> ReportsNear(TimeWindow window, string? exceptSource, int mostPerSource)
    {
        var from = window.From.ToUnixTimeMilliseconds();
        var to = window.To.ToUnixTimeMilliseconds();
        var reports = new List<StoredReport>();
        foreach (var source in spans.Within(from, to).Where(source => source != exceptSource))
        {
            // Counting needs only the index.
            var count = sql.Query(
                $"SELECT count(*) FROM (SELECT 1 FROM reports {OfSourceInPeriod} LIMIT @3) AS first_ones",
                row => row.GetInt32(0),
                source,
                from,
                to,
                mostPerSource + 1)[0];
            if (count > 0 && count <= mostPerSource)
            {
                reports.AddRange(sql.Query($"{SelectReports} {OfSourceInPeriod}", ReadReport, source, from, to));
            }
        }

        return reports;
    }

    public bool HasAliases(string source) => spans.HasAliases(source);

    public IReadOnlyList<StoredReport> ReportsOf(long eventId) => sql.Query(SelectReportsOfEvent, ReadReport, eventId);

    public void SaveReport(StoredReport report)
    {
        var (source, id, _) = report.Report;
        if (!spans.Has(source))
        {
            _idsOfNewSources[source] = [];
        }

        _idsOfNewSources.GetValueOrDefault(source)?.Add(id.GetHashCode());
        spans.Note(report.Report);
        sql.Defer(_saveReport, [.. ReportColumns.Values(report.Report), report.Withdrawn, report.EventId, report.IsSecondary]);
    }

    public CatalogEvent? FindEvent(long id) => sql.Query($"{SelectEvents} WHERE id = @0", ReadEvent, id).FirstOrDefault();

    public long NextEventId() => ++LastEventId;

    public void SaveEvent(CatalogEvent catalogEvent) => sql.Defer(
        _saveEvent, [.. ReportColumns.Values(catalogEvent.Preferred), catalogEvent.Id, catalogEvent.ReportCount]);

    public void DeleteEvent(long id) => sql.Execute("DELETE FROM events WHERE id = @0", id);
}
