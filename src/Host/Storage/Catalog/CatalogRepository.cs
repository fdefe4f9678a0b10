using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Storage;

/// <summary>A page of events: a period, a least magnitude, a direction, and the last event of the page before.</summary>
internal sealed record EventQuery(TimeWindow Period, double? MinMagnitude, bool OldestFirst, (long Time, long Id)? After, int Limit);

/// <summary>The stored catalogue and its coverage. One thread at a time may store.</summary>
internal sealed class CatalogRepository : IReportArchive
{
    private readonly Database _database;
    private readonly SourceTimeRangeIndex? _spans;

    public CatalogRepository(Database database)
    {
        _database = database;
        _spans = database.IsShared ? null : Read(SourceTimeRangeIndex.Exact);
        Coverage = Read(ReadCoverage);
        Revision = Read(ReadState).Revision;
    }

    public bool IsShared => _database.IsShared;

    /// <summary>Names the catalogue's state. It goes up with each batch that changes an event.</summary>
    public long Revision { get; private set; }

    public IReadOnlyList<Coverage> Coverage { get; private set; }

    public EditOutcome Store(ReportBatch batch)
    {
        EditOutcome? outcome = null;
        Store([batch], edit => outcome = edit);
        return outcome!;
    }

    /// <summary>
    /// In one transaction, however many. What <paramref name="applied"/> hears holds only if this returns. In a shared store the
    /// revision and the coverage here move on only by <see cref="Follow"/>.
    /// </summary>
    public void Store(IEnumerable<ReportBatch> batches, Action<EditOutcome> applied)
    {
        var after = _database.Execute(sql =>
        {
            var (first, lastEventId) = ReadState(sql);
            var known = IsShared ? ReadCoverage(sql) : Coverage;
            var transaction = new CatalogTransaction(sql, _spans ?? SourceTimeRangeIndex.Wide(sql), lastEventId);
            var coverage = known;
            var revision = first;
            foreach (var batch in batches)
            {
                var edit = CatalogEdit.Apply(batch, transaction);
                revision = edit.Changes.Count > 0 ? first + 1 : revision;
                coverage = batch.Coverage is null ? coverage : Merge(coverage, batch.Coverage);
                RejectionRepository.Keep(sql, batch.Rejections);
                ChangeLog.Add(sql, revision, IsShared ? edit.Changes : []);
                applied(edit);
            }

            if (revision != first)
            {
                sql.Execute("UPDATE catalog_state SET revision = @0, last_event_id = @1", revision, transaction.LastEventId);
            }

            if (coverage != known)
            {
                SaveCoverage(sql, coverage);
            }

            return (coverage, revision);
        });
        (Coverage, Revision) = IsShared ? (Coverage, Revision) : after;
    }

    /// <summary>What any node has changed in a shared store since the last call, in order.</summary>
    public List<EventChange> Follow()
    {
        // The coverage first, so that it is never ahead of the events.
        var coverage = Read(ReadCoverage);
        var revision = Read(ReadState).Revision;
        var changes = revision == Revision ? [] : Read(sql => ChangeLog.Between(sql, Revision, revision));
        Coverage = coverage;
        Revision = revision;
        return changes;
    }

    /// <summary>For a change in how the models take the same events. Each node of a shared store works that out for itself.</summary>
    public long NextRevision() => IsShared ? Revision : Revision = _database.Execute(sql =>
        sql.Query("UPDATE catalog_state SET revision = revision + 1 RETURNING revision", row => row.GetInt64(0))[0]);

    public bool Contains(string eventId) =>
        long.TryParse(eventId, out var id) && Read(sql => sql.Query("SELECT 1 FROM events WHERE id = @0", _ => true, id)).Count > 0;

    /// <summary>The events from a magnitude up, as <paramref name="select"/> has them.</summary>
    public List<T> Select<T>(double minMagnitude, bool withUsgs, Func<CatalogEvent, T> select) => Read(sql => sql.Query(
        $"{CatalogTransaction.SelectEvents} WHERE magnitude >= @0 AND (@1 = 1 OR source <> @2)",
        row => select(CatalogTransaction.ReadEvent(row)),
        minMagnitude - 0.01,
        withUsgs,
        Report.UsgsSource));

    /// <summary>The events that only the sensors have seen, newest first.</summary>
    public List<CatalogEvent> Provisional(int most) => Read(sql => sql.Query(
        $"{CatalogTransaction.SelectEvents} WHERE id IN (SELECT event_id FROM reports WHERE source = @0 AND withdrawn = 0) "
            + "AND source = @0 ORDER BY time DESC LIMIT @1",
        CatalogTransaction.ReadEvent,
        Report.SensorSource,
        most));

    /// <summary>An event's reports, the preferred first. None if there is no such event.</summary>
    public List<Report> ReportsOf(long eventId) =>
        Read(sql => sql.Query(CatalogTransaction.SelectReportsOfEvent, ReportColumns.Read, eventId));

    public IReadOnlyList<Report> Standing(string source, TimeWindow period, int most) => Read(sql => sql.Query(
        $"{CatalogTransaction.SelectReports} {CatalogTransaction.OfSourceInPeriod} AND withdrawn = 0 ORDER BY time DESC LIMIT @3",
        ReportColumns.Read,
        source,
        period.From.ToUnixTimeMilliseconds(),
        period.To.ToUnixTimeMilliseconds(),
        most));

    public List<MagnitudeDifference> MagnitudeDifferences(double leastMean) => Read(sql => sql.Query(
        """
        SELECT other.source, round(10 * (events.magnitude - other.magnitude)), count(*)
        FROM reports AS other INDEXED BY secondary_reports JOIN events ON events.id = other.event_id
        WHERE other.is_secondary = 1 AND events.source = @0 AND (events.magnitude + other.magnitude) / 2 >= @1
        GROUP BY 1, 2
        """,
        row => new MagnitudeDifference(row.GetString(0), row.GetInt32(1), row.GetInt32(2)),
        Report.UsgsSource,
        leastMean));

    /// <summary>One page, and the number of events on all pages.</summary>
    public (List<CatalogEvent> Events, long Total) Page(EventQuery query) => Read(sql =>
    {
        const string Filter = "WHERE time >= @0 AND time < @1 AND (@2 IS NULL OR magnitude >= @2)";
        object?[] filter = [query.Period.From.ToUnixTimeMilliseconds(), query.Period.To.ToUnixTimeMilliseconds(), query.MinMagnitude];
        var (after, order) = query.OldestFirst ? (">", "ASC") : ("<", "DESC");
        var events = sql.Query(
            $"{CatalogTransaction.SelectEvents} {Filter} AND (@3 IS NULL OR (time, id) {after} (@3, @4)) "
                + $"ORDER BY time {order}, id {order} LIMIT @5",
            CatalogTransaction.ReadEvent,
            [.. filter, query.After?.Time, query.After?.Id, query.Limit]);
        return (events, sql.Query($"SELECT count(*) FROM events {Filter}", row => row.GetInt64(0), filter)[0]);
    });

    public static (long Revision, long LastEventId) ReadState(SqlSession sql) =>
        sql.Query("SELECT * FROM catalog_state", row => (row.GetInt64(0), row.GetInt64(1))).Single();

    private static List<Coverage> ReadCoverage(SqlSession sql) => sql.Query("SELECT * FROM coverage", row => new Coverage(
        row.GetString(0),
        new GeoBox(row.GetDouble(1), row.GetDouble(2), row.GetDouble(3), row.GetDouble(4)),
        row.GetDouble(5),
        new TimeWindow(row.GetTime(6), row.GetTime(7))));

    private static void SaveCoverage(SqlSession sql, IEnumerable<Coverage> all)
    {
        sql.Execute("DELETE FROM coverage");
        foreach (var (source, box, minMagnitude, (from, to)) in all)
        {
            sql.Execute(
                "INSERT INTO coverage VALUES (@0, @1, @2, @3, @4, @5, @6, @7)",
                [
                    source, box.West, box.South, box.East, box.North, minMagnitude,
                    from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds(),
                ]);
        }
    }

    /// <summary>Periods that touch are joined, so years of polling stay one row.</summary>
    private static List<Coverage> Merge(IReadOnlyList<Coverage> all, Coverage added) =>
    [
        .. all.Append(added)
            .GroupBy(coverage => coverage with { Period = default }, coverage => coverage.Period)
            .SelectMany(alike => TimeWindow.Union(alike).Select(period => alike.Key with { Period = period })),
    ];

    private T Read<T>(Func<SqlSession, T> read) => _database.Query(read);
}
