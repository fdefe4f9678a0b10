using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Storage;

/// <summary>
/// Knows the time range of each source's reports, and whether any of them has an alias. This saves association most of its queries.
/// A range may be too wide, but is never too narrow.
/// </summary>
internal sealed class SourceTimeRangeIndex
{
    private readonly Dictionary<string, Entry> _entries;

    private SourceTimeRangeIndex(IEnumerable<(string Source, Entry Entry)> entries) => _entries = entries.ToDictionary();

    public static SourceTimeRangeIndex Load(SqlSession sql) => new(sql.Query(
        """
        SELECT source, min(time), max(time), EXISTS (SELECT 1 FROM reports AS same WHERE same.source = reports.source AND aliases <> '')
        FROM reports GROUP BY source
        """,
        row => (row.GetString(0), new Entry(row.GetInt64(1), row.GetInt64(2), row.GetBoolean(3)))));

    /// <summary>
    /// Loads only the names of the sources, and gives each the widest range. The query is a loose index scan, which is quick enough to
    /// run in every write.
    /// </summary>
    public static SourceTimeRangeIndex LoadNamesOnly(SqlSession sql) => new(sql.Query(
        """
        WITH RECURSIVE names (source) AS (
            SELECT min(source) FROM reports
            UNION ALL SELECT (SELECT min(source) FROM reports WHERE source > names.source) FROM names WHERE names.source IS NOT NULL)
        SELECT source FROM names WHERE source IS NOT NULL
        """,
        row => (row.GetString(0), new Entry(long.MinValue, long.MaxValue, HasAliases: true))));

    public bool Contains(string source) => _entries.ContainsKey(source);

    public bool HasAliases(string source) => _entries.GetValueOrDefault(source).HasAliases;

    public void Add(Report report)
    {
        var timeMs = report.Origin.Time.ToUnixTimeMilliseconds();
        var entry = _entries.GetValueOrDefault(report.Source, new Entry(timeMs, timeMs, HasAliases: false));
        _entries[report.Source] = new Entry(
            Math.Min(entry.FirstMs, timeMs), Math.Max(entry.LastMs, timeMs), entry.HasAliases || report.Aliases.Length > 0);
    }

    /// <summary>Returns the sources that may have reports in a window.</summary>
    public IEnumerable<string> SourcesIn(TimeWindow window)
    {
        var fromMs = window.From.ToUnixTimeMilliseconds();
        var toMs = window.To.ToUnixTimeMilliseconds();
        return _entries.Where(pair => pair.Value.FirstMs < toMs && pair.Value.LastMs >= fromMs).Select(pair => pair.Key);
    }

    private readonly record struct Entry(long FirstMs, long LastMs, bool HasAliases);
}
