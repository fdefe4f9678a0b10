using System.Text;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Aftershock.Host.Storage;

/// <summary>
/// A compiled statement that is run again and again. It calls SQLite directly, because ADO.NET looks up every parameter by name on
/// every run, which takes longer than an insert itself.
/// </summary>
internal sealed class SqliteStatement : IDisposable
{
    // Equals no value, so the parameter is bound again after a failure to bind it.
    private static readonly object NotBound = new();

    private readonly sqlite3 _connection;
    private readonly sqlite3_stmt _statement;
    private readonly SqliteRow _row;

    // SQLite's own number for each of $1, $2 and so on. SQLite takes them for names, and numbers them as they appear.
    private readonly int[] _parameterIndexes;
    private readonly object?[] _boundValues;

    public SqliteStatement(sqlite3 connection, string sql, int parameterCount)
    {
        _connection = connection;
        ThrowIfFailed(raw.sqlite3_prepare_v2(connection, sql, out _statement));
        _row = new SqliteRow(_statement);
        _parameterIndexes = [.. Enumerable.Range(1, parameterCount).Select(i => raw.sqlite3_bind_parameter_index(_statement, $"${i}"))];
        _boundValues = new object?[parameterCount];
    }

    public List<T> Run<T>(Func<Row, T> read, ReadOnlySpan<object?> values)
    {
        try
        {
            Bind(values);
            var results = new List<T>();
            while (Step())
            {
                results.Add(read(_row));
            }

            return results;
        }
        finally
        {
            raw.sqlite3_reset(_statement);
        }
    }

    public void Dispose() => _statement.Dispose();

    private void Bind(ReadOnlySpan<object?> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            // A value stays bound between runs, and in an import half of the values are the same from row to row.
            if (Equals(values[i], _boundValues[i]))
            {
                continue;
            }

            var index = _parameterIndexes[i];
            _boundValues[i] = NotBound;
            ThrowIfFailed(values[i] switch
            {
                null => raw.sqlite3_bind_null(_statement, index),
                string text => raw.sqlite3_bind_text(_statement, index, text),
                double number => raw.sqlite3_bind_double(_statement, index, number),
                var other => raw.sqlite3_bind_int64(_statement, index, SqlSession.ToStoredInteger(other)),
            });
            _boundValues[i] = values[i];
        }
    }

    /// <returns>Whether there is another row.</returns>
    private bool Step()
    {
        var resultCode = raw.sqlite3_step(_statement);
        ThrowIfFailed(resultCode);
        return resultCode == raw.SQLITE_ROW;
    }

    private void ThrowIfFailed(int resultCode)
    {
        if (resultCode is not (raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE))
        {
            SqliteException.ThrowExceptionForRC(resultCode, _connection);
        }
    }

    private sealed class SqliteRow(sqlite3_stmt statement) : Row
    {
        public override bool IsNull(int column) => raw.sqlite3_column_type(statement, column) == raw.SQLITE_NULL;

        public override long GetInt64(int column) => raw.sqlite3_column_int64(statement, column);

        public override double GetDouble(int column) => raw.sqlite3_column_double(statement, column);

        // Text is read as bytes, so that it does not end at a NUL character.
        public override string GetString(int column) => Encoding.UTF8.GetString(raw.sqlite3_column_blob(statement, column));
    }
}
