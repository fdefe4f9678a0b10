using System.Data;
using System.Globalization;
using System.Text;
using Npgsql;

namespace Aftershock.Host.Storage;

/// <summary>A connection to PostgreSQL. If it is found broken between two transactions, it is opened again.</summary>
/// <param name="connectionString">In Npgsql's form.</param>
/// <param name="setup">The statements that each new connection runs first.</param>
internal sealed class PostgresSession(string connectionString, string setup) : SqlSession
{
    /// <summary>The advisory lock that every write takes, so that the writes of all nodes run one at a time, as in SQLite.</summary>
    public const long WriteLockKey = 0x4166746572;

    private const int DeferredBatchSize = 500;

    private readonly List<(string Sql, object?[] Values)> _deferred = [];
    private NpgsqlConnection? _connection;
    private bool _isInTransaction;

    public override string UpsertStatement(string table, string columns, string key) =>
        $"{InsertStatement(table, columns)} ON CONFLICT ({key}) DO UPDATE SET "
        + string.Join(", ", columns.Split(',', StringSplitOptions.TrimEntries).Select(column => $"{column} = excluded.{column}"));

    public override string IndexHint(string index) => "";

    public override List<T> Query<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values)
    {
        RunDeferred();
        using var command = new NpgsqlCommand(TagNulls(sql, values), GetOpenConnection());
        AddParameters(command.Parameters, values);
        using var reader = command.ExecuteReader();
        var row = new PostgresRow(reader);
        var results = new List<T>();
        while (reader.Read())
        {
            results.Add(read(row));
        }

        return results;
    }

    public override void ExecuteDeferred(string sql, object?[] values)
    {
        _deferred.Add((sql, values));
        if (_deferred.Count >= DeferredBatchSize)
        {
            RunDeferred();
        }
    }

    public override void BeginWrite()
    {
        Execute("BEGIN");
        _isInTransaction = true;
        Execute($"SELECT pg_advisory_xact_lock({WriteLockKey})");
    }

    public override void BeginSnapshot()
    {
        Execute("BEGIN ISOLATION LEVEL REPEATABLE READ");
        _isInTransaction = true;
    }

    public override void Commit()
    {
        Execute("COMMIT");
        _isInTransaction = false;
    }

    public override void Rollback()
    {
        _deferred.Clear();
        _isInTransaction = false;

        // Closing the connection rolls back, and it also works if the connection is broken.
        CloseConnection();
    }

    public override void Dispose() => CloseConnection();

    /// <summary>
    /// Adds a comment that says which values are null. A null has no type, and Npgsql reuses a prepared statement only for the same
    /// text and types. With the comment, each pattern of nulls is prepared once.
    /// </summary>
    private static string TagNulls(string sql, ReadOnlySpan<object?> values)
    {
        var nullBits = 0L;
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] is null)
            {
                nullBits |= 1L << i;
            }
        }

        return nullBits == 0 ? sql : $"{sql} /* nulls: {nullBits} */";
    }

    private static void AddParameters(NpgsqlParameterCollection parameters, ReadOnlySpan<object?> values)
    {
        foreach (var value in values)
        {
            object stored = value switch
            {
                null => DBNull.Value,
                string text => Escape(text),
                double number => number,
                _ => ToStoredInteger(value),
            };
            parameters.Add(new NpgsqlParameter { Value = stored });
        }
    }

    /// <summary>
    /// PostgreSQL's text cannot hold a NUL, so a NUL is stored as U+0001 followed by "0", and U+0001 as itself followed by "1".
    /// The round trip through UTF-8 replaces an unpaired surrogate, as SQLite does.
    /// </summary>
    private static string Escape(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text))
        .Replace("\u0001", "\u00011", StringComparison.Ordinal)
        .Replace("\0", "\u00010", StringComparison.Ordinal);

    private static string Unescape(string text) => text
        .Replace("\u00010", "\0", StringComparison.Ordinal)
        .Replace("\u00011", "\u0001", StringComparison.Ordinal);

    private NpgsqlConnection GetOpenConnection()
    {
        if (_connection?.State != ConnectionState.Open)
        {
            // The rest of a transaction must not run without its start.
            if (_isInTransaction)
            {
                throw new NpgsqlException("the connection to PostgreSQL was lost");
            }

            CloseConnection();
            _connection = new NpgsqlConnection(connectionString);
            _connection.Open();
            using var command = new NpgsqlCommand(setup, _connection);
            command.ExecuteNonQuery();
        }

        return _connection;
    }

    private void CloseConnection()
    {
        _connection?.Dispose();
        _connection = null;
    }

    private void RunDeferred()
    {
        if (_deferred.Count == 0)
        {
            return;
        }

        using var batch = new NpgsqlBatch(GetOpenConnection());
        foreach (var (sql, values) in _deferred)
        {
            var command = new NpgsqlBatchCommand(TagNulls(sql, values));
            AddParameters(command.Parameters, values);
            batch.BatchCommands.Add(command);
        }

        _deferred.Clear();
        batch.ExecuteNonQuery();
    }

    private sealed class PostgresRow(NpgsqlDataReader reader) : Row
    {
        public override bool IsNull(int column) => reader.IsDBNull(column);

        // The value may also be a Boolean, or the result of round(), which is a double.
        public override long GetInt64(int column) => Convert.ToInt64(reader.GetValue(column), CultureInfo.InvariantCulture);

        public override double GetDouble(int column) => reader.GetDouble(column);

        public override string GetString(int column) => Unescape(reader.GetString(column));
    }
}
