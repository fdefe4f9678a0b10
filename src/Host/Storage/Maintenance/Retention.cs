namespace Aftershock.Host.Storage;

/// <summary>Deletes old models and messages. Reports, events, issued forecasts and operators' actions are never deleted.</summary>
internal static class Retention
{
    /// <summary>An age of null keeps those rows for ever.</summary>
    public static void Apply(Database database, DateTimeOffset now, TimeSpan? maxModelAge, TimeSpan? maxMessageAge)
    {
        foreach (var table in maxModelAge is null ? [] : new[] { "models", "cluster_models" })
        {
            database.Execute(
                $"""
                DELETE FROM {table} WHERE EXISTS (
                    SELECT 1 FROM {table} AS later
                    WHERE later.region = {table}.region AND later.scope = {table}.scope AND later.version > {table}.version
                        AND later.stored_at < @0)
                """,
                (now - maxModelAge!.Value).ToUnixTimeMilliseconds());
        }

        if (maxMessageAge is { } kept)
        {
            database.Execute(sql => DeleteMessages(sql, (now - kept).ToUnixTimeMilliseconds()));
        }

        if (database.IsShared)
        {
            ChangeLog.Prune(database);
        }
    }

    /// <summary>Whole subjects, and none that is open or still waits for a destination.</summary>
    private static int DeleteMessages(SqlSession sql, long before)
    {
        var subjects = sql.Query(
            """
            SELECT alert_id FROM messages GROUP BY alert_id HAVING max(issued_at) < @0
            EXCEPT SELECT id FROM alerts WHERE is_open = 1
            EXCEPT SELECT alert_id FROM messages JOIN outbox ON message_position = position WHERE delivered_at IS NULL
            """,
            row => row.GetString(0),
            before);
        foreach (var subject in subjects)
        {
            sql.Execute("DELETE FROM outbox WHERE message_position IN (SELECT position FROM messages WHERE alert_id = @0)", subject);
            sql.Execute("DELETE FROM routings WHERE message_position IN (SELECT position FROM messages WHERE alert_id = @0)", subject);
            sql.Execute("DELETE FROM alerts WHERE id = @0", subject);
            sql.Execute("DELETE FROM messages WHERE alert_id = @0", subject);
        }

        return subjects.Count;
    }
}
