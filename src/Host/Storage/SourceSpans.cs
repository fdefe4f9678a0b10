namespace Aftershock.Host.Storage;

/// <summary>From when to when each source has reports, in milliseconds since 1970. It may err on the wide side, and spares most queries.</summary>
internal sealed class SourceSpans
{
    private readonly Dictionary<string, (long First, long Last)> _spans;

    public SourceSpans(Statements sql) => _spans = sql
        .Query("SELECT source, min(time), max(time) FROM reports GROUP BY source", row => (row.GetString(0), (row.GetInt64(1), row.GetInt64(2))))
        .ToDictionary();

    public void Note(string source, long time) =>
        _spans[source] = _spans.TryGetValue(source, out var span) ? (Math.Min(span.First, time), Math.Max(span.Last, time)) : (time, time);

    public IEnumerable<string> Within(long from, long to) =>
        _spans.Where(pair => pair.Value.First < to && pair.Value.Last >= from).Select(pair => pair.Key);
}
