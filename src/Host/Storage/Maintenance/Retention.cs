namespace Aftershock.Host.Storage;

/// <summary>Deletes old models and messages. Reports, events, issued forecasts and operators' actions are never deleted.</summary>
internal static class Retention
{
    /// <summary>An age of null keeps those rows for ever.</summary>
    public static void Apply(Database database, DateTimeOffset now, TimeSpan? maxModelAge, TimeSpan? maxMessageAge)
    {
        if (maxModelAge is { } modelAge)
        {
            DeleteModels(database, "models", now - modelAge);
            DeleteModels(database, "cluster_models", now - modelAge);
        }

        if (maxMessageAge is { } messageAge)
        {
            database.Execute(sql => DeleteThreads(sql, now - messageAge));
        }

        if (database.IsShared)
        {
            CatalogChangeLog.Prune(database);
        }
    }

    private static void DeleteModels(Database database, string table, DateTimeOffset replacedBefore) => database.Execute(
        $"""
        DELETE FROM {table} WHERE EXISTS (
            SELECT 1 FROM {table} AS later
            WHERE later.region = {table}.region AND later.scope = {table}.scope AND later.version > {table}.version
                AND later.stored_at < $1)
        """,
        replacedBefore);

    /// <summary>Deletes whole threads of messages, except those of open alerts and those that still wait for a destination.</summary>
    private static void DeleteThreads(SqlSession sql, DateTimeOffset endedBefore)
    {
        var threadIds = sql.Query(
            """
            SELECT alert_id FROM messages GROUP BY alert_id HAVING max(issued_at) < $1
            EXCEPT SELECT id FROM alerts WHERE is_open = 1
            EXCEPT SELECT alert_id FROM messages JOIN outbox ON message_position = position WHERE delivered_at IS NULL
            """,
            row => row.GetString(0),
            endedBefore);
        foreach (var threadId in threadIds)
        {
            sql.Execute("DELETE FROM outbox WHERE message_position IN (SELECT position FROM messages WHERE alert_id = $1)", threadId);
            sql.Execute("DELETE FROM routings WHERE message_position IN (SELECT position FROM messages WHERE alert_id = $1)", threadId);
            sql.Execute("DELETE FROM alerts WHERE id = $1", threadId);
            sql.Execute("DELETE FROM messages WHERE alert_id = $1", threadId);
        }
    }
}
