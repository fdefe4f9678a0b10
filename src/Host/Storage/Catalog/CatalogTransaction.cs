using Aftershock.Ingest.Association;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Storage;

/// <summary>Gives association access to the stored reports and events during one write.</summary>
internal sealed class CatalogTransaction(SqlSession sql, SourceTimeRangeIndex sourceIndex, long lastEventId) : ICatalogStore
{
    private readonly string _upsertReport = sql.UpsertStatement("reports", CatalogSql.StoredReportColumns, "source, source_id");
    private readonly string _upsertEvent = sql.UpsertStatement("events", CatalogSql.EventColumns, "id");
    private readonly string _selectInPeriod = $"{CatalogSql.SelectReports} {CatalogSql.WhereSourceAndPeriod(sql)}";
    private readonly string _countInPeriod =
        $"SELECT count(*) FROM (SELECT 1 FROM reports {CatalogSql.WhereSourceAndPeriod(sql)} LIMIT $4) AS limited";

    // For each source that had no reports before this write, the hashes of the ids saved so far. An id whose hash is missing cannot be
    // stored, so a first import needs almost no look-ups.
    private readonly Dictionary<string, HashSet<int>> _idHashesOfNewSources = [];

    public long LastEventId { get; private set; } = lastEventId;

    public StoredReport? FindReport(string source, string id)
    {
        if (_idHashesOfNewSources.TryGetValue(source, out var idHashes) && !idHashes.Contains(id.GetHashCode()))
        {
            return null;
        }

        return sql.Query($"{CatalogSql.SelectReports} WHERE source = $1 AND source_id = $2", CatalogSql.ReadStoredReport, source, id)
            .FirstOrDefault();
    }

    public IReadOnlyList<StoredReport> ReportsIn(TimeWindow window) => ReportsNear(window, exceptSource: null, int.MaxValue);

    public IReadOnlyList<StoredReport> ReportsNear(TimeWindow window, string? exceptSource, int mostPerSource)
    {
        var reports = new List<StoredReport>();
        foreach (var source in sourceIndex.SourcesIn(window).Where(source => source != exceptSource))
        {
            // Counting reads only the index, so a source that floods costs little.
            var count = sql.QuerySingle(_countInPeriod, row => row.GetInt32(0), source, window.From, window.To, mostPerSource + 1L);
            if (count > 0 && count <= mostPerSource)
            {
                reports.AddRange(sql.Query(_selectInPeriod, CatalogSql.ReadStoredReport, source, window.From, window.To));
            }
        }

        return reports;
    }

    public bool HasAliases(string source) => sourceIndex.HasAliases(source);

    public IReadOnlyList<StoredReport> ReportsOf(long eventId) =>
        sql.Query(CatalogSql.SelectReportsOfEvent, CatalogSql.ReadStoredReport, eventId);

    public IReadOnlyList<StoredReport> ReportsExcludedFrom(long eventId) =>
        sql.Query($"{CatalogSql.SelectRuledOrExcluded(sql)} AND excluded_from = $1", CatalogSql.ReadStoredReport, eventId);

    public void SaveReport(StoredReport report)
    {
        var (source, id, _) = report.Report;
        if (!sourceIndex.Contains(source))
        {
            _idHashesOfNewSources[source] = [];
        }

        _idHashesOfNewSources.GetValueOrDefault(source)?.Add(id.GetHashCode());
        sourceIndex.Add(report.Report);
        sql.ExecuteDeferred(_upsertReport, CatalogSql.ToValues(report));
    }

    public CatalogEvent? FindEvent(long id) =>
        sql.Query($"{CatalogSql.SelectEvents} WHERE id = $1", CatalogSql.ReadEvent, id).FirstOrDefault();

    public long NextEventId() => ++LastEventId;

    public void SaveEvent(CatalogEvent catalogEvent) => sql.ExecuteDeferred(_upsertEvent, CatalogSql.ToValues(catalogEvent));

    public void DeleteEvent(long id) => sql.Execute("DELETE FROM events WHERE id = $1", id);
}
