using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Aftershock.Host.Storage;

/// <summary>A connection to SQLite. It compiles each statement once, and runs deferred statements on another thread.</summary>
internal sealed class SqliteSession(SqliteConnection connection) : SqlSession
{
    // One batch of an import makes this many statements, so the next batch is associated while this one is written.
    private const int DeferredBatchSize = 2000;

    private readonly Dictionary<string, SqliteStatement> _statements = [];
    private List<(string Sql, object?[] Values)> _deferred = [];
    private Task _runningBatch = Task.CompletedTask;

    public override string UpsertStatement(string table, string columns, string key) =>
        $"REPLACE INTO {table} ({columns}) {ValuesClause(columns)}";

    public override string IndexHint(string index) => $"INDEXED BY {index}";

    public override List<T> Query<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values)
    {
        if (_deferred.Count > 0 || !_runningBatch.IsCompletedSuccessfully)
        {
            RunBatch(TakeNextBatch());
        }

        return Prepare(sql, values.Length).Run(read, values);
    }

    public override void ExecuteDeferred(string sql, object?[] values)
    {
        _deferred.Add((sql, values));
        if (_deferred.Count >= DeferredBatchSize)
        {
            var batch = TakeNextBatch();
            _runningBatch = Task.Run(() => RunBatch(batch));
        }
    }

    public override void BeginWrite() => Execute("BEGIN IMMEDIATE");

    public override void BeginSnapshot() => Execute("BEGIN");

    public override void Commit() => Execute("COMMIT");

    public override void Rollback()
    {
        // Unlike Wait, this does not throw if the batch failed.
        Task.WaitAny(_runningBatch);
        _deferred = [];
        _runningBatch = Task.CompletedTask;

        // After some errors SQLite has already rolled back.
        if (raw.sqlite3_get_autocommit(connection.Handle) == 0)
        {
            Execute("ROLLBACK");
        }
    }

    public override void Dispose()
    {
        foreach (var statement in _statements.Values)
        {
            statement.Dispose();
        }

        connection.Dispose();
    }

    /// <summary>Waits for the running batch, and throws if it failed. Then it empties the queue.</summary>
    private List<(string Sql, object?[] Values)> TakeNextBatch()
    {
        _runningBatch.GetAwaiter().GetResult();
        var batch = _deferred;
        _deferred = [];
        return batch;
    }

    private void RunBatch(List<(string Sql, object?[] Values)> batch)
    {
        foreach (var (sql, values) in batch)
        {
            Prepare(sql, values.Length).Run(_ => true, values);
        }
    }

    private SqliteStatement Prepare(string sql, int parameterCount)
    {
        if (!_statements.TryGetValue(sql, out var statement))
        {
            statement = new SqliteStatement(connection.Handle!, sql, parameterCount);
            _statements[sql] = statement;
        }

        return statement;
    }
}
