using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Storage;

/// <summary>A page of events: a period, a least magnitude, a direction, and the last event of the page before.</summary>
internal sealed record EventQuery(TimeWindow Period, double? MinMagnitude, bool OldestFirst, (long Time, long Id)? After, int Limit);

/// <summary>The stored catalogue and its coverage. One thread at a time may store.</summary>
internal sealed class CatalogRepository
{
    private readonly Database _database;
    private long _lastEventId;

    public CatalogRepository(Database database)
    {
        _database = database;
        (Revision, _lastEventId) =
            Read(sql => sql.Query("SELECT * FROM catalog_state", row => (row.GetInt64(0), row.GetInt64(1)))).Single();
        Coverage = Read(sql => sql.Query("SELECT * FROM coverage", row => new Coverage(
            row.GetString(0),
            new GeoBox(row.GetDouble(1), row.GetDouble(2), row.GetDouble(3), row.GetDouble(4)),
            row.GetDouble(5),
            new TimeWindow(
                DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(6)),
                DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(7))))));
    }

    /// <summary>Names the catalogue's state. It goes up with each batch that changes an event.</summary>
    public long Revision { get; private set; }

    public IReadOnlyList<Coverage> Coverage { get; private set; }

    public EditOutcome Store(ReportBatch batch)
    {
        var coverage = batch.Coverage is null ? Coverage : Merge(batch.Coverage);
        (var outcome, Revision, _lastEventId) = _database.Write(connection =>
        {
            using var sql = new Statements(connection);
            var transaction = new CatalogTransaction(sql, _lastEventId);
            var edit = CatalogEdit.Apply(batch, transaction);
            if (edit.Changes.Count > 0)
            {
                sql.Execute("UPDATE catalog_state SET revision = @0, last_event_id = @1", Revision + 1, transaction.LastEventId);
            }

            if (batch.Coverage is not null)
            {
                SaveCoverage(sql, coverage);
            }

            return (edit, Revision + Math.Min(1, edit.Changes.Count), transaction.LastEventId);
        });
        Coverage = coverage;
        return outcome;
    }

    public bool Contains(string eventId) => Read(sql => sql.Query("SELECT 1 FROM events WHERE id = @0", _ => true, eventId)).Count > 0;

    public List<Earthquake> Earthquakes(ModelledRange range) =>
    [
        .. Read(sql => sql.Query(
                $"{CatalogTransaction.SelectEvents} WHERE magnitude >= @0",
                row => CatalogTransaction.ReadEvent(row).ToEarthquake(),
                range.MinMagnitude - 0.01))
            .OfType<Earthquake>()
            .Where(range.Includes),
    ];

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

    private static void SaveCoverage(Statements sql, IEnumerable<Coverage> all)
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
    private List<Coverage> Merge(Coverage added) =>
    [
        .. Coverage.Append(added)
            .GroupBy(coverage => coverage with { Period = default }, coverage => coverage.Period)
            .SelectMany(alike => TimeWindow.Union(alike).Select(period => alike.Key with { Period = period })),
    ];

    private T Read<T>(Func<Statements, T> read) => _database.Read(connection =>
    {
        using var sql = new Statements(connection);
        return read(sql);
    });
}
