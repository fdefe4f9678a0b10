using System.Data.Common;
using System.Globalization;
using System.Text;
using SQLitePCL;

namespace Aftershock.Host.Storage;

/// <summary>The row that a query is at, in either store.</summary>
internal readonly struct Row
{
    private readonly sqlite3_stmt? _statement;
    private readonly DbDataReader? _reader;

    public Row(sqlite3_stmt statement) => _statement = statement;

    public Row(DbDataReader reader) => _reader = reader;

    public bool IsNull(int column) => _reader?.IsDBNull(column) ?? raw.sqlite3_column_type(_statement, column) == raw.SQLITE_NULL;

    public bool GetBoolean(int column) => GetInt64(column) != 0;

    public int GetInt32(int column) => (int)GetInt64(column);

    public long GetInt64(int column) => _reader is null
        ? raw.sqlite3_column_int64(_statement, column)
        : Convert.ToInt64(_reader.GetValue(column), CultureInfo.InvariantCulture);

    public double GetDouble(int column) => _reader?.GetDouble(column) ?? raw.sqlite3_column_double(_statement, column);

    // As bytes, so that text with a NUL in it comes back whole.
    public string GetString(int column) => _reader is null
        ? Encoding.UTF8.GetString(raw.sqlite3_column_blob(_statement, column))
        : PostgresStatements.Unescape(_reader.GetString(column));

    public DateTimeOffset GetTime(int column) => DateTimeOffset.FromUnixTimeMilliseconds(GetInt64(column));
}
