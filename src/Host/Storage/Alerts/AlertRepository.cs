using System.Text.Json;
using Aftershock.Alerting;
using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>Alerts, every kind of message, and who was to get each.</summary>
internal sealed class AlertRepository(Database database)
{
    private const string Published =
        $"JOIN routings ON message_position = position AND recipient = '{Router.Public}' AND outcome = 'sent' WHERE type = 'alert'";

    public static IMessage ReadMessage(string type, string document) => type switch
    {
        "alert" => AlertMessage.FromJson(document),
        "notice" => Notice.FromJson(document),
        _ => SystemMessage.FromJson(document),
    };

    public static void Save(SqlSession sql, Alert alert) => sql.Execute(
        sql.Upsert("alerts", "id, is_open, message_id, zone, easing_since", "id"),
        alert.Message.AlertId,
        alert.IsOpen,
        alert.Message.Id,
        JsonSerializer.Serialize(alert.Zone.Select(cell => new[] { cell.Column, cell.Row })),
        alert.EasingSince?.ToUnixTimeMilliseconds());

    public static void Add(SqlSession sql, IMessage message) => sql.Execute(
        "INSERT INTO messages (id, alert_id, issued_at, document, type) VALUES (@0, @1, @2, @3, @4)",
        message.Id,
        message.ThreadId,
        message.IssuedAt.ToUnixTimeMilliseconds(),
        message.ToJson(),
        message switch { AlertMessage => "alert", Notice => "notice", _ => "system" });

    /// <summary>Those who were sent any message on a subject.</summary>
    public static HashSet<string> Told(SqlSession sql, string threadId) =>
    [
        .. sql.Query(
            "SELECT DISTINCT recipient FROM messages JOIN routings ON message_position = position WHERE alert_id = @0 AND outcome = 'sent'",
            row => row.GetString(0),
            threadId),
    ];

    /// <summary>Forgets why a message was held, before it is routed again.</summary>
    /// <returns>Those whom it was held from.</returns>
    public static List<string> Release(SqlSession sql, IMessage message) => sql.Query(
        """
        DELETE FROM routings WHERE message_position = (SELECT position FROM messages WHERE id = @0) AND outcome <> 'sent'
        RETURNING recipient
        """,
        row => row.GetString(0),
        message.Id);

    /// <summary>
    /// Records a routing, and queues the message if it is to go. A message that has been sent stays sent, and goes only once.
    /// </summary>
    /// <returns>Whether it was queued now.</returns>
    public static bool Route(SqlSession sql, IMessage message, Routing routing, IEnumerable<string> destinations)
    {
        var changed = sql.Query(
            """
            INSERT INTO routings SELECT position, @1, @2, @3 FROM messages WHERE id = @0
            ON CONFLICT (message_position, recipient) DO UPDATE SET outcome = excluded.outcome, reason = excluded.reason
                WHERE routings.outcome <> 'sent'
            RETURNING message_position
            """,
            row => row.GetInt64(0),
            message.Id,
            routing.Recipient,
            routing.Outcome.Label(),
            routing.Reason);
        if (changed is not [var position] || routing.Outcome != RoutingOutcome.Sent)
        {
            return false;
        }

        foreach (var destination in destinations)
        {
            sql.Execute(
                "INSERT INTO outbox (destination, message_position, recipient) VALUES (@0, @1, @2)",
                destination,
                position,
                routing.Recipient);
        }

        return true;
    }

    public List<Alert> Open() => database.Query(sql => sql.Query(
        "SELECT document, zone, easing_since FROM alerts JOIN messages ON messages.id = message_id WHERE is_open = 1 ORDER BY alerts.id",
        row => new Alert(
            AlertMessage.FromJson(row.GetString(0)),
            JsonSerializer.Deserialize<int[][]>(row.GetString(1))!.Select(cell => new WorldCell(cell[0], cell[1])).ToHashSet(),
            row.IsNull(2) ? null : row.GetTime(2))));

    /// <summary>Newest first.</summary>
    public List<AlertMessage> Messages(string? alertId, int limit, string? after = null) =>
        Newest("alert", alertId, limit, after, AlertMessage.FromJson);

    public List<Notice> Notices(int limit, string? after = null) => Newest("notice", null, limit, after, Notice.FromJson);

    public List<SystemMessage> SystemMessages(int limit) => Newest("system", null, limit, null, SystemMessage.FromJson);

    /// <summary>The last message of a type on each subject that has had one since a time.</summary>
    public List<T> LatestSince<T>(string type, DateTimeOffset since) => database.Query(sql => sql.Query(
        """
        SELECT document FROM messages
        WHERE position IN (SELECT max(position) FROM messages WHERE type = @0 AND issued_at >= @1 GROUP BY alert_id) ORDER BY position
        """,
        row => (T)ReadMessage(type, row.GetString(0)),
        type,
        since.ToUnixTimeMilliseconds()));

    /// <summary>The published messages since a time, and the last published one of each open alert; newest first.</summary>
    public List<AlertMessage> PublishedSince(DateTimeOffset since) => database.Query(sql => sql.Query(
        $"""
        SELECT document, position FROM messages {Published} AND issued_at >= @0
        UNION SELECT document, position FROM messages WHERE position IN (
            SELECT max(position) FROM messages {Published} AND alert_id IN (SELECT id FROM alerts WHERE is_open = 1) GROUP BY alert_id)
        ORDER BY 2 DESC
        """,
        row => AlertMessage.FromJson(row.GetString(0)),
        since.ToUnixTimeMilliseconds()));

    /// <summary>The published messages of one message's alert, oldest first.</summary>
    public List<AlertMessage> PublishedWith(string messageId) => database.Query(sql => sql.Query(
        $"SELECT document FROM messages {Published} AND alert_id = (SELECT alert_id FROM messages WHERE id = @0) ORDER BY position",
        row => AlertMessage.FromJson(row.GetString(0)),
        messageId));

    /// <summary>The positions of the last message and the last action, and the catalogue's revision.</summary>
    public (long Message, long Action, long Revision) Progress() => database.Query(sql => sql.Query(
        "SELECT (SELECT coalesce(max(position), 0) FROM messages), (SELECT coalesce(max(id), 0) FROM actions), revision FROM catalog_state",
        row => (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)))[0]);

    public List<IMessage> Between(long afterPosition, long upTo) => database.Query(sql => sql.Query(
        "SELECT type, document FROM messages WHERE position > @0 AND position <= @1 ORDER BY position",
        row => ReadMessage(row.GetString(0), row.GetString(1)),
        afterPosition,
        upTo));

    public List<Routing> Routings(string messageId) => database.Query(sql => sql.Query(
        "SELECT recipient, outcome, reason FROM messages JOIN routings ON message_position = position WHERE id = @0 ORDER BY recipient",
        row => new Routing(row.GetString(0), JsonConventions.ParseLabel<RoutingOutcome>(row.GetString(1)), row.GetString(2)),
        messageId));

    private List<T> Newest<T>(string type, string? threadId, int limit, string? after, Func<string, T> read) =>
        database.Query(sql => sql.Query(
            """
            SELECT document FROM messages
            WHERE type = @0 AND (@1 IS NULL OR alert_id = @1) AND (@3 IS NULL OR position < (SELECT position FROM messages WHERE id = @3))
            ORDER BY position DESC LIMIT @2
            """,
            row => read(row.GetString(0)),
            type,
            threadId,
            limit,
            after));
}
