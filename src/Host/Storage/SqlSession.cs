namespace Aftershock.Host.Storage;

/// <summary>One connection to SQLite or PostgreSQL. It runs SQL that both understand, with the parameters $1, $2 and so on.</summary>
/// <remarks>
/// A parameter is a string, a number, a Boolean (stored as 1 or 0), a time (stored as milliseconds since 1970) or null. PostgreSQL takes
/// the type of a null from its first use, so write <c>x = $1 OR $1 IS NULL</c> in that order. Dapper is not used here, because with it
/// SQLite compiles each statement again on every call, and storing or finding a report takes more than twice the processor time.
/// </remarks>
internal abstract class SqlSession : IDisposable
{
    public static string InsertStatement(string table, string columns) => $"INSERT INTO {table} ({columns}) {ValuesClause(columns)}";

    public static long ToStoredInteger(object value) => value switch
    {
        long number => number,
        int number => number,
        bool flag => flag ? 1 : 0,
        DateTimeOffset time => time.ToUnixTimeMilliseconds(),
        _ => throw new ArgumentException($"A {value.GetType()} cannot be stored.", nameof(value)),
    };

    /// <summary>Returns the statement that inserts a row, or replaces the row with the same key.</summary>
    public abstract string UpsertStatement(string table, string columns, string key);

    /// <summary>Returns the clause that follows a table's name to make the query use an index. PostgreSQL has no such clause.</summary>
    public abstract string IndexHint(string index);

    public abstract List<T> Query<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values);

    public T QuerySingle<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values) => Query(sql, read, values).Single();

    public bool HasRows(string sql, params ReadOnlySpan<object?> values) => Query(sql, _ => true, values).Count > 0;

    public void Execute(string sql, params ReadOnlySpan<object?> values) => Query(sql, _ => true, values);

    /// <summary>
    /// Queues a statement to run in a batch, before any later statement. If it fails, a later call throws, at the latest the commit.
    /// </summary>
    public abstract void ExecuteDeferred(string sql, object?[] values);

    /// <summary>Begins a transaction that holds the store's one write lock.</summary>
    public abstract void BeginWrite();

    /// <summary>Begins a transaction in which all queries see the store as it was at one moment.</summary>
    public abstract void BeginSnapshot();

    public abstract void Commit();

    public abstract void Rollback();

    public abstract void Dispose();

    protected static string ValuesClause(string columns) =>
        $"VALUES ({string.Join(", ", columns.Split(',').Select((_, i) => $"${i + 1}"))})";
}
