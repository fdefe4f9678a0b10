using System.Data;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Npgsql;

namespace Aftershock.Host.Storage;

/// <summary>A connection to PostgreSQL, which is opened again whenever it is found broken between transactions.</summary>
internal sealed partial class PostgresStatements(string connectionString) : SqlSession
{
    /// <summary>The advisory lock that every write takes, so that on any node they take turns as they do in SQLite.</summary>
    public const long WriteLock = 0x4166746572;

    private const int MostDeferred = 500;

    private readonly Dictionary<(string Sql, long Nulls), (string Sql, int[] Order)> _translated = [];
    private readonly List<(string Sql, object?[] Values)> _deferred = [];
    private NpgsqlConnection? _connection;
    private bool _isInTransaction;

    /// <summary>PostgreSQL's text cannot hold a NUL, so it is stored as U+0001 and "0", and U+0001 itself with a "1".</summary>
    public static string Unescape(string text) =>
        text.Replace("\u00010", "\0", StringComparison.Ordinal).Replace("\u00011", "\u0001", StringComparison.Ordinal);

    public override string Upsert(string table, string columns, string key) =>
        $"INSERT INTO {table} ({columns}) {Values(columns)} ON CONFLICT ({key}) DO UPDATE SET "
        + string.Join(", ", columns.Split(',', StringSplitOptions.TrimEntries).Select(column => $"{column} = excluded.{column}"));

    public override void Begin()
    {
        Execute("BEGIN");
        Execute($"SELECT pg_advisory_xact_lock({WriteLock})");
    }

    public override void RollBack()
    {
        _deferred.Clear();
        _isInTransaction = false;

        // Closing rolls back too, and works on a broken connection.
        Dispose();
    }

    public override void Defer(string sql, object?[] values)
    {
        _deferred.Add((sql, values));
        if (_deferred.Count >= MostDeferred)
        {
            Flush();
        }
    }

    public override List<T> Query<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values)
    {
        Flush();
        using var command = new NpgsqlCommand { Connection = Connection() };
        command.CommandText = Bind(sql, values, command.Parameters);
        _isInTransaction |= sql.StartsWith("BEGIN", StringComparison.Ordinal);
        var results = new List<T>();
        using (var reader = command.ExecuteReader())
        {
            while (reader.Read())
            {
                results.Add(read(new Row(reader)));
            }
        }

        _isInTransaction &= sql != "COMMIT";
        return results;
    }

    public override void Dispose()
    {
        _connection?.Dispose();
        _connection = null;
    }

    private static object Plain(object value) => value switch
    {
        // The trip through UTF-8 replaces half a surrogate pair, as SQLite does.
        string text => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text))
            .Replace("\u0001", "\u00011", StringComparison.Ordinal)
            .Replace("\0", "\u00010", StringComparison.Ordinal),
        double number => number,
        _ => Convert.ToInt64(value, CultureInfo.InvariantCulture),
    };

    [GeneratedRegex(@"@(\d+)|INDEXED BY \w+")]
    private static partial Regex SqliteOnly();

    private NpgsqlConnection Connection()
    {
        if (_connection?.State != ConnectionState.Open)
        {
            // The rest of a transaction must not run without its start.
            if (_isInTransaction)
            {
                throw new NpgsqlException("the connection to PostgreSQL was lost");
            }

            Dispose();
            _connection = new NpgsqlConnection(connectionString);
            _connection.Open();
        }

        return _connection;
    }

    private void Flush()
    {
        if (_deferred.Count == 0)
        {
            return;
        }

        using var batch = new NpgsqlBatch(Connection());
        foreach (var (sql, values) in _deferred)
        {
            var command = new NpgsqlBatchCommand();
            command.CommandText = Bind(sql, values, command.Parameters);
            batch.BatchCommands.Add(command);
        }

        _deferred.Clear();
        batch.ExecuteNonQuery();
    }

    /// <summary>A null is written into the statement, since PostgreSQL cannot tell the type of a null parameter.</summary>
    private string Bind(string sql, ReadOnlySpan<object?> values, NpgsqlParameterCollection parameters)
    {
        var nulls = 0L;
        for (var i = 0; i < values.Length; i++)
        {
            nulls |= values[i] is null ? 1L << i : 0;
        }

        if (!_translated.TryGetValue((sql, nulls), out var statement))
        {
            var order = new List<int>();
            var text = SqliteOnly().Replace(sql, match => !int.TryParse(match.Groups[1].Value, out var i) ? ""
                : ((nulls >> i) & 1) == 1 ? "NULL"
                : $"${Position(order, i)}");
            _translated[(sql, nulls)] = statement = (text, [.. order]);
        }

        foreach (var i in statement.Order)
        {
            parameters.Add(new NpgsqlParameter { Value = Plain(values[i]!) });
        }

        return statement.Sql;

        static int Position(List<int> order, int value)
        {
            order.AddRange(order.Contains(value) ? [] : [value]);
            return order.IndexOf(value) + 1;
        }
    }
}
