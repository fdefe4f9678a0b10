using System.Globalization;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Aftershock.Host.Storage;

/// <summary>
/// Runs SQL with parameters @0, @1 and so on, compiling each statement once. It binds by position, straight to SQLite: ADO.NET looks
/// up every parameter by name on every run, which takes longer than the insert itself.
/// </summary>
internal sealed class Statements(SqliteConnection connection) : IDisposable
{
    // As many as one batch of a file makes, so that the next is worked out meanwhile.
    private const int DeferredPerTask = 2000;

    private static readonly object Unknown = new();

    private readonly Dictionary<string, Prepared> _compiled = [];
    private List<(string Sql, object?[] Values)> _deferred = [];
    private Task _running = Task.CompletedTask;

    /// <summary>
    /// Executes a statement before any later one, but perhaps on another thread, so that a large import uses two cores. If it fails,
    /// a later call throws, the commit at the latest.
    /// </summary>
    public void Defer(string sql, object?[] values)
    {
        _deferred.Add((sql, values));
        if (_deferred.Count >= DeferredPerTask)
        {
            var work = TakeDeferred();
            _running = Task.Run(work);
        }
    }

    /// <summary>Before a rollback.</summary>
    public void Abandon()
    {
        Task.WaitAny(_running);
        (_deferred, _running) = ([], Task.CompletedTask);
    }

    public void Execute(string sql, params ReadOnlySpan<object?> values) => Query(sql, _ => true, values);

    public List<T> Query<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values)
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
        (var work, _deferred) = (_deferred, []);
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

    public void Dispose()
    {
        foreach (var (statement, _, _) in _compiled.Values)
        {
            statement.Dispose();
        }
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

/// <summary>The row that a query is at.</summary>
internal readonly struct Row(sqlite3_stmt statement)
{
    public bool IsNull(int column) => raw.sqlite3_column_type(statement, column) == raw.SQLITE_NULL;

    public bool GetBoolean(int column) => GetInt64(column) != 0;

    public int GetInt32(int column) => raw.sqlite3_column_int(statement, column);

    public long GetInt64(int column) => raw.sqlite3_column_int64(statement, column);

    public double GetDouble(int column) => raw.sqlite3_column_double(statement, column);

    // As bytes, so that text with a NUL in it comes back whole.
    public string GetString(int column) => System.Text.Encoding.UTF8.GetString(raw.sqlite3_column_blob(statement, column));

    public DateTimeOffset GetTime(int column) => DateTimeOffset.FromUnixTimeMilliseconds(GetInt64(column));
}
