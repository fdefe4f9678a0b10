namespace Aftershock.Host.Storage;

/// <summary>One connection. It runs SQL that both stores understand, with parameters @0, @1 and so on. Truth is 1 and 0.</summary>
internal abstract class SqlSession : IDisposable
{
    public abstract List<T> Query<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values);

    public void Execute(string sql, params ReadOnlySpan<object?> values) => Query(sql, _ => true, values);

    /// <summary>Executes a statement before any later one. If it fails, a later call throws, the commit at the latest.</summary>
    public abstract void Defer(string sql, object?[] values);

    /// <summary>The statement that inserts a row, or replaces the one with its key.</summary>
    public abstract string Upsert(string table, string columns, string key);

    /// <summary>Starts a write, which has the store to itself.</summary>
    public abstract void Begin();

    public abstract void RollBack();

    public abstract void Dispose();

    public static string Values(string columns) => $"VALUES ({string.Join(", ", columns.Split(',').Select((_, i) => $"@{i}"))})";
}
