using System.Globalization;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Aftershock.Host.Storage;

/// <summary>
/// Compiles each statement once, and binds by position, straight to SQLite: ADO.NET looks
/// up every parameter by name on every run, which takes longer than the insert itself.
/// </summary>
internal sealed class SqliteStatements(SqliteConnection connection) : SqlSession
{
    // As many as one batch of a file makes, so that the next is worked out meanwhile.
    private const int DeferredPerTask = 2000;

    private static readonly object Unknown = new();

    private readonly Dictionary<string, Prepared> _compiled = [];
    private List<(string Sql, object?[] Values)> _deferred = [];
    private Task _running = Task.CompletedTask;

    public override string Upsert(string table, string columns, string key) => $"REPLACE INTO {table} ({columns}) {Values(columns)}";

    // In plain SQL, so that commands need not be told of the transaction.
    public override void Begin() => Execute("BEGIN IMMEDIATE");

    /// <summary>On another thread, so that a large import uses two cores.</summary>
    public override void Defer(string sql, object?[] values)
    {
        _deferred.Add((sql, values));
        if (_deferred.Count >= DeferredPerTask)
        {
            var work = TakeDeferred();
            _running = Task.Run(work);
        }
    }

    public override void RollBack()
    {
        Task.WaitAny(_running);
        _deferred = [];
        _running = Task.CompletedTask;
        if (raw.sqlite3_get_autocommit(connection.Handle) == 0)
        {
            Execute("ROLLBACK");
        }
    }

    public override List<T> Query<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values)
    {
        if (_deferred.Count > 0 || !_running.IsCompletedSuccessfully)
        {
            TakeDeferred()();
        }

        return Run(sql, read, values);
    }

    /// <summary>Waits for the statements under way, and hands over those that are next.</summary>
    private Action TakeDeferred()
    {
        _running.GetAwaiter().GetResult();
        var work = _deferred;
        _deferred = [];
        return () => work.ForEach(item => Run(item.Sql, _ => true, item.Values));
    }

    private List<T> Run<T>(string sql, Func<Row, T> read, ReadOnlySpan<object?> values)
    {
        var (statement, slots, bound) = Compiled(sql, values.Length);
        try
        {
            for (var i = 0; i < values.Length; i++)
            {
                // A value stays bound, and half of them are the same from row to row.
                if (slots[i] > 0 && !Equals(values[i], bound[i]))
                {
                    bound[i] = Unknown;
                    Check(Bind(statement, slots[i], values[i]));
                    bound[i] = values[i];
                }
            }

            var results = new List<T>();
            int code;
            while ((code = raw.sqlite3_step(statement)) == raw.SQLITE_ROW)
            {
                results.Add(read(new Row(statement)));
            }

            Check(code);
            return results;
        }
        finally
        {
            raw.sqlite3_reset(statement);
        }
    }

    public override void Dispose()
    {
        foreach (var (statement, _, _) in _compiled.Values)
        {
            statement.Dispose();
        }

        connection.Dispose();
    }

    private static int Bind(sqlite3_stmt statement, int slot, object? value) => value switch
    {
        null => raw.sqlite3_bind_null(statement, slot),
        string text => raw.sqlite3_bind_text(statement, slot, text),
        double number => raw.sqlite3_bind_double(statement, slot, number),
        _ => raw.sqlite3_bind_int64(statement, slot, Convert.ToInt64(value, CultureInfo.InvariantCulture)),
    };

    private Prepared Compiled(string sql, int parameters)
    {
        if (!_compiled.TryGetValue(sql, out var entry))
        {
            Check(raw.sqlite3_prepare_v2(connection.Handle, sql, out var statement));
            int[] slots = [.. Enumerable.Range(0, parameters).Select(i => raw.sqlite3_bind_parameter_index(statement, $"@{i}"))];
            _compiled[sql] = entry = new Prepared(statement, slots, new object?[parameters]);
        }

        return entry;
    }

    private void Check(int code)
    {
        if (code is not (raw.SQLITE_OK or raw.SQLITE_DONE))
        {
            SqliteException.ThrowExceptionForRC(code, connection.Handle);
        }
    }

    private sealed record Prepared(sqlite3_stmt Statement, int[] Slots, object?[] Bound);
}
