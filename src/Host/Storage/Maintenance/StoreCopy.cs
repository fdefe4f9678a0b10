using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>Copies all the data from one store to another, of either kind, as they are at one moment and in one transaction.</summary>
internal static class StoreCopy
{
    // Each table comes after the tables that it refers to.
    private static readonly string[] Tables =
    [
        "catalog_state", "reports", "events", "coverage", "rejections", "models", "cluster_models", "refit_attempts", "issued_forecasts",
        "messages", "alerts", "outbox", "routings", "actions", "restores",
    ];

    private static readonly (string Table, string Column)[] IdentityColumns =
        [("rejections", "position"), ("messages", "position"), ("actions", "id")];

    /// <returns>The number of rows in each table.</returns>
    /// <exception cref="InvalidInputException">The target holds reports or messages, and may not be replaced.</exception>
    public static Dictionary<string, int> Run(Database source, Database target, bool replace) => source.Query(from =>
    {
        from.BeginSnapshot();
        try
        {
            return target.Execute(to => CopyTables(from, to, target.IsShared, replace));
        }
        finally
        {
            from.Rollback();
        }
    });

    private static Dictionary<string, int> CopyTables(SqlSession from, SqlSession to, bool isToPostgres, bool replace)
    {
        if (isToPostgres && RoleLeaseRepository.FindActiveNode(to) is { } node)
        {
            throw new IOException($"the database is in use by {node}; stop every node first");
        }

        if (!replace && to.HasRows("SELECT 1 FROM reports UNION ALL SELECT 1 FROM messages LIMIT 1"))
        {
            throw new InvalidInputException("the store already holds data; give --replace to lose them");
        }

        foreach (var table in Tables.Reverse())
        {
            to.Execute($"DELETE FROM {table}");
        }

        // An empty SQLite database tells the names and types of the columns, which are the same in both kinds of store.
        using var schema = Database.InMemory();
        var rowCounts = Tables.ToDictionary(table => table, table => CopyTable(from, to, table, schema));
        if (isToPostgres)
        {
            to.Execute("DELETE FROM catalog_changes");
            RestartSequences(to);
        }

        return rowCounts;
    }

    private static int CopyTable(SqlSession from, SqlSession to, string table, Database schema)
    {
        var columns = schema.Query(
            "SELECT name, type FROM pragma_table_info($1)", row => (Name: row.GetString(0), Type: row.GetString(1)), table);
        var names = string.Join(", ", columns.Select(column => column.Name));
        var insert = SqlSession.InsertStatement(table, names);

        // Each row is written as it is read, so that a large table is never in memory.
        var copied = from.Query($"SELECT {names} FROM {table}", row =>
        {
            to.ExecuteDeferred(insert, [.. columns.Select((column, i) => ReadValue(row, i, column.Type))]);
            return true;
        });
        return copied.Count;
    }

    private static object? ReadValue(Row row, int column, string sqliteType) => sqliteType switch
    {
        "TEXT" => row.GetStringOrNull(column),
        "REAL" => row.GetDoubleOrNull(column),
        _ => row.GetInt64OrNull(column),
    };

    /// <summary>PostgreSQL does not advance a sequence for a row that brings its own id, so it would give out those ids again.</summary>
    private static void RestartSequences(SqlSession sql)
    {
        foreach (var (table, column) in IdentityColumns)
        {
            sql.Execute(
                $"SELECT setval(pg_get_serial_sequence('{table}', '{column}'), coalesce(max({column}), 0) + 1, false) FROM {table}");
        }
    }
}
