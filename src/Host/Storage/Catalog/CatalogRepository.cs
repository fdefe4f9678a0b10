using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Storage;

/// <summary>The stored catalogue and its coverage. Only one thread at a time may write to it.</summary>
internal sealed class CatalogRepository : IReportArchive
{
    private const string CoverageColumns = "source, west, south, east, north, min_magnitude, from_time, to_time";

    // A magnitude that differs from a limit only by rounding must not be left out.
    private const double MagnitudeTolerance = 0.01;

    private readonly Database _database;

    // Null for a shared store, where the writes of other nodes would put it out of date.
    private readonly SourceTimeRangeIndex? _sourceIndex;

    public CatalogRepository(Database database)
    {
        _database = database;
        _sourceIndex = database.IsShared ? null : database.Query(SourceTimeRangeIndex.Load);
        Coverage = database.Query(ReadCoverage);
        Revision = database.Query(ReadState).Revision;
    }

    public bool IsShared => _database.IsShared;

    /// <summary>Identifies the state of the catalogue. It goes up with each transaction that changes an event.</summary>
    public long Revision { get; private set; }

    public IReadOnlyList<Coverage> Coverage { get; private set; }

    public EditOutcome Store(ReportBatch batch)
    {
        var outcomes = new List<EditOutcome>(1);
        Store([batch], outcomes.Add);
        return outcomes[0];
    }

    /// <summary>
    /// Stores all the batches in one transaction. The outcomes passed to <paramref name="applied"/> are valid only if this returns.
    /// In a shared store, <see cref="Revision"/> and <see cref="Coverage"/> change only in <see cref="ReadNewChanges"/>.
    /// </summary>
    public void Store(IEnumerable<ReportBatch> batches, Action<EditOutcome> applied)
    {
        var (coverage, revision) = _database.Execute(sql => ApplyBatches(sql, batches, applied));
        if (!IsShared)
        {
            Coverage = coverage;
            Revision = revision;
        }
    }

    /// <summary>Applies an operator's ruling in one transaction, in which <paramref name="rule"/> can record it too.</summary>
    public List<EventChange> Rule(Func<SqlSession, ICatalogStore, List<EventChange>> rule)
    {
        var (changes, revision) = _database.Execute(sql =>
        {
            var (oldRevision, lastEventId) = ReadState(sql);
            var transaction = BeginEdit(sql, lastEventId);
            var changes = rule(sql, transaction);
            var revision = changes.Count > 0 ? oldRevision + 1 : oldRevision;
            LogChanges(sql, revision, changes);
            WriteState(sql, revision, transaction.LastEventId);
            return (changes, revision);
        });
        if (!IsShared)
        {
            Revision = revision;
        }

        return changes;
    }

    /// <summary>Returns, in order, the changes that all nodes have made to a shared store since the last call.</summary>
    public List<EventChange> ReadNewChanges()
    {
        // The coverage is read first, so that it is never ahead of the events.
        var coverage = _database.Query(ReadCoverage);
        var revision = _database.Query(ReadState).Revision;
        var changes = revision == Revision ? [] : CatalogChangeLog.Read(_database, Revision, revision);
        Coverage = coverage;
        Revision = revision;
        return changes;
    }

    /// <summary>
    /// Raises the revision when the events are the same but the models read them differently, as with new magnitude offsets.
    /// A shared store keeps its revision, because each node makes that change for itself.
    /// </summary>
    public long IncrementRevision()
    {
        if (!IsShared)
        {
            Revision = _database.Execute(sql =>
                sql.QuerySingle("UPDATE catalog_state SET revision = revision + 1 RETURNING revision", row => row.GetInt64(0)));
        }

        return Revision;
    }

    public bool Contains(string eventId) =>
        long.TryParse(eventId, out var id) && _database.Query(sql => sql.HasRows("SELECT 1 FROM events WHERE id = $1", id));

    public CatalogEvent? FindEvent(long id) =>
        _database.Query($"{CatalogSql.SelectEvents} WHERE id = $1", CatalogSql.ReadEvent, id).FirstOrDefault();

    /// <summary>Converts each event of at least a magnitude as it is read, so that the events are not all in memory together.</summary>
    public List<T> Select<T>(double minMagnitude, bool withUsgs, Func<CatalogEvent, T> select) => _database.Query(
        $"{CatalogSql.SelectEvents} WHERE magnitude >= $1 AND ($2 = 1 OR source <> $3)",
        row => select(CatalogSql.ReadEvent(row)),
        minMagnitude - MagnitudeTolerance,
        withUsgs,
        Report.UsgsSource);

    /// <summary>Returns the events that only the sensors have reported, newest first.</summary>
    public List<CatalogEvent> GetProvisionalEvents(int limit) => _database.Query(
        $"""
        {CatalogSql.SelectEvents} WHERE id IN (SELECT event_id FROM reports WHERE source = $1) AND source = $1
        ORDER BY time DESC LIMIT $2
        """,
        CatalogSql.ReadEvent,
        Report.SensorSource,
        limit);

    /// <summary>Returns an event's reports, the preferred one first. The list is empty if there is no such event.</summary>
    public List<Report> ReportsOf(long eventId) => _database.Query(CatalogSql.SelectReportsOfEvent, CatalogSql.ReadReport, eventId);

    /// <summary>Returns the reports since a time that have a ruling, are held, or ended their event, newest first.</summary>
    public List<StoredReport> GetRuledOrExcluded(DateTimeOffset since) => _database.Query(sql => sql.Query(
        $"{CatalogSql.SelectRuledOrExcluded(sql)} AND time >= $1 ORDER BY time DESC", CatalogSql.ReadStoredReport, since));

    public IReadOnlyList<Report> Standing(string source, TimeWindow period, int most) => _database.Query(sql => sql.Query(
        $"{CatalogSql.SelectReports} {CatalogSql.WhereSourceAndPeriod(sql)} AND withdrawn = 0 ORDER BY time DESC LIMIT $4",
        CatalogSql.ReadReport,
        source,
        period.From,
        period.To,
        most));

    /// <summary>Counts, for each other source, how often USGS's magnitude for the same event is higher by each number of tenths.</summary>
    public List<MagnitudeDifference> MagnitudeDifferences(double minMeanMagnitude) => _database.Query(sql => sql.Query(
        $"""
        SELECT other.source, round(10 * (events.magnitude - other.magnitude)), count(*)
        FROM reports AS other {sql.IndexHint("secondary_reports")} JOIN events ON events.id = other.event_id
        WHERE other.is_secondary = 1 AND events.source = $1 AND (events.magnitude + other.magnitude) / 2 >= $2
        GROUP BY 1, 2
        """,
        row => new MagnitudeDifference(row.GetString(0), row.GetInt32(1), row.GetInt32(2)),
        Report.UsgsSource,
        minMeanMagnitude));

    /// <summary>Returns one page of events, and the number of events on all pages.</summary>
    public (List<CatalogEvent> Events, long Total) GetPage(EventQuery query) => _database.Query(sql =>
    {
        const string Filter = "WHERE time >= $1 AND time < $2 AND (magnitude >= $3 OR $3 IS NULL)";
        object?[] filterValues = [query.Period.From, query.Period.To, query.MinMagnitude];
        var comparison = query.OldestFirst ? ">" : "<";
        var order = query.OldestFirst ? "ASC" : "DESC";
        var events = sql.Query(
            $"""
            {CatalogSql.SelectEvents} {Filter} AND ((time, id) {comparison} ($4, $5) OR $4 IS NULL)
            ORDER BY time {order}, id {order} LIMIT $6
            """,
            CatalogSql.ReadEvent,
            [.. filterValues, query.After?.Time, query.After?.Id, query.Limit]);
        var total = sql.QuerySingle($"SELECT count(*) FROM events {Filter}", row => row.GetInt64(0), filterValues);
        return (events, total);
    });

    private static (long Revision, long LastEventId) ReadState(SqlSession sql) =>
        sql.QuerySingle("SELECT revision, last_event_id FROM catalog_state", row => (row.GetInt64(0), row.GetInt64(1)));

    private static void WriteState(SqlSession sql, long revision, long lastEventId) =>
        sql.Execute("UPDATE catalog_state SET revision = $1, last_event_id = $2", revision, lastEventId);

    private static List<Coverage> ReadCoverage(SqlSession sql) => sql.Query($"SELECT {CoverageColumns} FROM coverage", row => new Coverage(
        row.GetString(0),
        new GeoBox(row.GetDouble(1), row.GetDouble(2), row.GetDouble(3), row.GetDouble(4)),
        row.GetDouble(5),
        new TimeWindow(row.GetTime(6), row.GetTime(7))));

    private static void ReplaceCoverage(SqlSession sql, IEnumerable<Coverage> coverage)
    {
        sql.Execute("DELETE FROM coverage");
        var insert = SqlSession.InsertStatement("coverage", CoverageColumns);
        foreach (var (source, box, minMagnitude, period) in coverage)
        {
            sql.Execute(insert, source, box.West, box.South, box.East, box.North, minMagnitude, period.From, period.To);
        }
    }

    /// <summary>Joins periods that touch, so that years of polling stay one row.</summary>
    private static List<Coverage> Merge(IReadOnlyList<Coverage> existing, Coverage added) =>
    [
        .. existing.Append(added)
            .GroupBy(coverage => coverage with { Period = default }, coverage => coverage.Period)
            .SelectMany(periods => TimeWindow.Union(periods).Select(period => periods.Key with { Period = period })),
    ];

    private CatalogTransaction BeginEdit(SqlSession sql, long lastEventId) =>
        new(sql, _sourceIndex ?? SourceTimeRangeIndex.LoadNamesOnly(sql), lastEventId);

    private void LogChanges(SqlSession sql, long revision, IEnumerable<EventChange> changes)
    {
        if (IsShared)
        {
            CatalogChangeLog.Add(sql, revision, changes);
        }
    }

    private (IReadOnlyList<Coverage> Coverage, long Revision) ApplyBatches(
        SqlSession sql, IEnumerable<ReportBatch> batches, Action<EditOutcome> applied)
    {
        var (oldRevision, lastEventId) = ReadState(sql);
        var oldCoverage = IsShared ? ReadCoverage(sql) : Coverage;
        var transaction = BeginEdit(sql, lastEventId);
        var coverage = oldCoverage;
        var revision = oldRevision;
        foreach (var batch in batches)
        {
            var outcome = CatalogEdit.Apply(batch, transaction);
            if (outcome.Changes.Count > 0)
            {
                revision = oldRevision + 1;
            }

            if (batch.Coverage is not null)
            {
                coverage = Merge(coverage, batch.Coverage);
            }

            RejectionRepository.Add(sql, batch.Rejections);
            LogChanges(sql, revision, outcome.Changes);
            applied(outcome);
        }

        // A report that is held takes an id without changing an event.
        if (revision != oldRevision || transaction.LastEventId != lastEventId)
        {
            WriteState(sql, revision, transaction.LastEventId);
        }

        if (!ReferenceEquals(coverage, oldCoverage))
        {
            ReplaceCoverage(sql, coverage);
        }

        return (coverage, revision);
    }
}
