using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>Copies all the data from one store to another, of either kind, as it is at one moment and in one transaction.</summary>
internal static class StoreCopy
{
    // Each after those that it refers to.
    private static readonly string[] Tables =
    [
        "catalog_state", "reports", "events", "coverage", "rejections", "models", "cluster_models", "refit_attempts", "issued_forecasts",
        "messages", "alerts", "outbox", "routings", "actions",
    ];

    private static readonly (string Table, string Column)[] Counters =
        [("rejections", "position"), ("messages", "position"), ("actions", "id")];

    /// <returns>The rows of each table.</returns>
    /// <exception cref="InvalidInputException">The target holds reports or messages, and may not be replaced.</exception>
    public static Dictionary<string, int> Run(Database source, Database target, bool replace) => source.Query(from =>
    {
        from.Execute(source.IsShared ? "BEGIN ISOLATION LEVEL REPEATABLE READ" : "BEGIN");
        try
        {
            return target.Execute(to => Copy(from, to, target.IsShared, replace));
        }
        finally
        {
            from.RollBack();
        }
    });

    private static Dictionary<string, int> Copy(SqlSession from, SqlSession to, bool isShared, bool replace)
    {
        if (isShared && RoleLeaseRepository.Active(to) is { } node)
        {
            throw new IOException($"the database is in use by {node}; stop every node first");
        }

        if (!replace && to.Query("SELECT 1 FROM reports UNION ALL SELECT 1 FROM messages LIMIT 1", _ => true).Count > 0)
        {
            throw new InvalidInputException("the store already holds data; give --replace to lose them");
        }

        foreach (var table in Tables.Reverse().Concat(isShared ? ["catalog_changes"] : []))
        {
            to.Execute($"DELETE FROM {table}");
        }

        using var layout = Database.InMemory();
        var counts = Tables.ToDictionary(table => table, table => CopyTable(from, to, table, layout));
        foreach (var (table, column) in isShared ? Counters : [])
        {
            to.Execute($"SELECT setval(pg_get_serial_sequence('{table}', '{column}'), coalesce(max({column}), 0) + 1, false) FROM {table}");
        }

        return counts;
    }

    private static int CopyTable(SqlSession from, SqlSession to, string table, Database layout)
    {
        var columns = layout.Query(sql =>
            sql.Query("SELECT name, type FROM pragma_table_info(@0)", x => (Name: x.GetString(0), Type: x.GetString(1)), table));
        var names = string.Join(", ", columns.Select(column => column.Name));
        var insert = $"INSERT INTO {table} ({names}) {SqlSession.Values(names)}";
        return from.Query($"SELECT {names} FROM {table}", row =>
        {
            to.Defer(insert, [.. columns.Select((column, i) => Value(row, i, column.Type))]);
            return true;
        }).Count;

        static object? Value(Row row, int i, string type) => row.IsNull(i) ? null : type switch
        {
            "TEXT" => row.GetString(i),
            "REAL" => row.GetDouble(i),
            _ => row.GetInt64(i),
        };
    }
}
