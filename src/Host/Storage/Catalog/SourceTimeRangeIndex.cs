using Aftershock.Ingest.Reports;

namespace Aftershock.Host.Storage;

/// <summary>
/// From when to when each source has reports, and whether any names an alias. It may err on the wide side, and spares most queries.
/// </summary>
internal sealed class SourceTimeRangeIndex
{
    private readonly Dictionary<string, Span> _spans;

    private SourceTimeRangeIndex(IEnumerable<(string Source, Span Span)> spans) => _spans = spans.ToDictionary();

    public static SourceTimeRangeIndex Exact(SqlSession sql) => new(sql.Query(
        """
        SELECT source, min(time), max(time), EXISTS (SELECT 1 FROM reports AS same WHERE same.source = reports.source AND aliases <> '')
        FROM reports GROUP BY source
        """,
        row => (row.GetString(0), new Span(row.GetInt64(1), row.GetInt64(2), row.GetBoolean(3)))));

    /// <summary>Only which sources there are, found by hopping along the index, which is quick enough for every write.</summary>
    public static SourceTimeRangeIndex Wide(SqlSession sql) => new(sql.Query(
        """
        WITH RECURSIVE hops (source) AS (
            SELECT min(source) FROM reports
            UNION ALL SELECT (SELECT min(source) FROM reports WHERE source > hops.source) FROM hops WHERE hops.source IS NOT NULL)
        SELECT source FROM hops WHERE source IS NOT NULL
        """,
        row => (row.GetString(0), new Span(long.MinValue, long.MaxValue, HasAliases: true))));

    public bool Has(string source) => _spans.ContainsKey(source);

    public bool HasAliases(string source) => _spans.GetValueOrDefault(source).HasAliases;

    public void Note(Report report)
    {
        var time = report.Origin.Time.ToUnixTimeMilliseconds();
        var span = _spans.GetValueOrDefault(report.Source, new Span(time, time, false));
        _spans[report.Source] = new Span(
            Math.Min(span.First, time), Math.Max(span.Last, time), span.HasAliases || report.Aliases.Length > 0);
    }

    /// <summary>The sources that may have reports between two times, in milliseconds since 1970.</summary>
    public IEnumerable<string> Within(long from, long to) =>
        _spans.Where(pair => pair.Value.First < to && pair.Value.Last >= from).Select(pair => pair.Key);

    private readonly record struct Span(long First, long Last, bool HasAliases);
}
