using System.Text.Json;
using Aftershock.Alerting;
using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>
/// Stores alerts, messages of every type, and how each message was routed. The static methods run inside the caller's transaction.
/// The column <c>messages.alert_id</c> holds a message's <see cref="IMessage.ThreadId"/>, whatever its type.
/// </summary>
internal sealed class AlertRepository(Database database)
{
    public const string SystemType = "system";

    private const string AlertType = "alert";
    private const string NoticeType = "notice";

    private const string SelectAlerts = "SELECT document, zone, easing_since FROM alerts JOIN messages ON messages.id = message_id";

    private const string FromPublishedAlertMessages = $"""
        FROM messages JOIN routings ON message_position = position AND recipient = '{Router.Public}' AND outcome = 'sent'
        WHERE type = '{AlertType}'
        """;

    private const string CurrentPublishedPositions =
        $"SELECT max(position) {FromPublishedAlertMessages} AND alert_id IN (SELECT id FROM alerts WHERE is_open = 1) GROUP BY alert_id";

    public static IMessage ParseMessage(string type, string document) => type switch
    {
        AlertType => AlertMessage.FromJson(document),
        NoticeType => Notice.FromJson(document),
        _ => SystemMessage.FromJson(document),
    };

    public static void SaveAlert(SqlSession sql, Alert alert) => sql.Execute(
        sql.UpsertStatement("alerts", "id, is_open, message_id, zone, easing_since", "id"),
        alert.Message.AlertId,
        alert.IsOpen,
        alert.Message.Id,
        JsonSerializer.Serialize(alert.Zone.Select(cell => new[] { cell.Column, cell.Row })),
        alert.EasingSince);

    public static void AddMessage(SqlSession sql, IMessage message) => sql.Execute(
        "INSERT INTO messages (id, alert_id, issued_at, document, type) VALUES ($1, $2, $3, $4, $5)",
        message.Id,
        message.ThreadId,
        message.IssuedAt,
        message.ToJson(),
        message switch { AlertMessage => AlertType, Notice => NoticeType, _ => SystemType });

    /// <summary>Returns the recipients who were sent any message of a thread.</summary>
    public static HashSet<string> GetNotifiedRecipients(SqlSession sql, string threadId) =>
    [
        .. sql.Query(
            "SELECT DISTINCT recipient FROM messages JOIN routings ON message_position = position WHERE alert_id = $1 AND outcome = 'sent'",
            row => row.GetString(0),
            threadId),
    ];

    /// <summary>Deletes the routings that held a message back, so that it can be routed again.</summary>
    /// <returns>The recipients from whom it was held.</returns>
    public static List<string> DeleteHolds(SqlSession sql, IMessage message) => sql.Query(
        """
        DELETE FROM routings WHERE message_position = (SELECT position FROM messages WHERE id = $1) AND outcome <> 'sent'
        RETURNING recipient
        """,
        row => row.GetString(0),
        message.Id);

    /// <summary>
    /// Records a routing, and queues the message if the routing sends it. A routing that has sent the message is never replaced,
    /// so a recipient gets a message only once.
    /// </summary>
    /// <returns>Whether this call queued the message.</returns>
    public static bool RecordRouting(SqlSession sql, IMessage message, Routing routing, IEnumerable<string> destinations)
    {
        var changedPositions = sql.Query(
            """
            INSERT INTO routings (message_position, recipient, outcome, reason) SELECT position, $2, $3, $4 FROM messages WHERE id = $1
            ON CONFLICT (message_position, recipient) DO UPDATE SET outcome = excluded.outcome, reason = excluded.reason
                WHERE routings.outcome <> 'sent'
            RETURNING message_position
            """,
            row => row.GetInt64(0),
            message.Id,
            routing.Recipient,
            routing.Outcome.Label(),
            routing.Reason);
        if (changedPositions is not [var position] || routing.Outcome != RoutingOutcome.Sent)
        {
            return false;
        }

        foreach (var destination in destinations)
        {
            sql.Execute(Outbox.InsertStatement, destination, position, routing.Recipient);
        }

        return true;
    }

    /// <summary>Returns the last message of each alert and of each notice.</summary>
    public static List<IMessage> GetLastOfEachThread(SqlSession sql) => sql.Query(
        $"""
        SELECT type, document FROM messages
        WHERE position IN (SELECT max(position) FROM messages WHERE type <> '{SystemType}' GROUP BY alert_id) ORDER BY position
        """,
        row => ParseMessage(row.GetString(0), row.GetString(1)));

    public Restore? GetLastRestore() => database.Query(
        "SELECT restored_at, warning FROM restores ORDER BY restored_at DESC LIMIT 1",
        row => new Restore(row.GetTime(0), row.GetString(1))).FirstOrDefault();

    public List<Alert> GetOpenAlerts() => database.Query($"{SelectAlerts} WHERE is_open = 1 ORDER BY alerts.id", ReadAlert);

    public List<Alert> GetCancelledByOperators(DateTimeOffset since) => database.Query(
        $"{SelectAlerts} WHERE issued_at >= $1 AND alerts.id IN (SELECT alert_id FROM actions WHERE kind = 'cancel-alert')",
        ReadAlert,
        since).FindAll(alert => alert.Message.Reason == AlertReason.CancelledByOperator);

    /// <summary>Returns a page of alert messages, newest first. <paramref name="after"/> is the last id of the page before.</summary>
    public List<AlertMessage> GetAlertMessages(string? alertId, int limit, string? after = null) =>
        GetPage<AlertMessage>(AlertType, alertId, limit, after);

    public List<Notice> GetNotices(int limit, string? after = null) => GetPage<Notice>(NoticeType, threadId: null, limit, after);

    /// <summary>Returns the last message of each thread that has had a message of this type since a time.</summary>
    public List<T> LatestSince<T>(string type, DateTimeOffset since) => database.Query(
        """
        SELECT document FROM messages
        WHERE position IN (SELECT max(position) FROM messages WHERE type = $1 AND issued_at >= $2 GROUP BY alert_id) ORDER BY position
        """,
        row => (T)ParseMessage(type, row.GetString(0)),
        type,
        since);

    /// <summary>Returns the alert messages published since a time, and the last published one of each open alert, newest first.</summary>
    public List<AlertMessage> PublishedSince(DateTimeOffset since) => database.Query(
        $"""
        SELECT document, position {FromPublishedAlertMessages} AND issued_at >= $1
        UNION SELECT document, position FROM messages WHERE position IN ({CurrentPublishedPositions})
        ORDER BY position DESC
        """,
        row => AlertMessage.FromJson(row.GetString(0)),
        since);

    /// <summary>Returns the last published message of each open alert, newest first.</summary>
    public List<AlertMessage> GetCurrentPublished() => database.Query(
        $"SELECT document FROM messages WHERE position IN ({CurrentPublishedPositions}) ORDER BY position DESC",
        row => AlertMessage.FromJson(row.GetString(0)));

    /// <summary>Returns the tests that were sent to the public since a time, newest first.</summary>
    public List<SystemMessage> GetPublicTests(DateTimeOffset since) => database.Query(
        $"""
        SELECT document FROM messages JOIN routings ON message_position = position AND recipient = '{Router.Public}'
        WHERE type = '{SystemType}' AND issued_at >= $1 ORDER BY position DESC
        """,
        row => SystemMessage.FromJson(row.GetString(0)),
        since).FindAll(message => message.Kind == SystemKind.Test);

    /// <summary>Returns the published messages of the alert that a message belongs to, oldest first.</summary>
    public List<AlertMessage> GetPublishedThread(string messageId) => database.Query(
        $"SELECT document {FromPublishedAlertMessages} AND alert_id = (SELECT alert_id FROM messages WHERE id = $1) ORDER BY position",
        row => AlertMessage.FromJson(row.GetString(0)),
        messageId);

    /// <summary>Returns the position of the last message, the id of the last operator action, and the catalogue's revision.</summary>
    public (long Message, long Action, long Revision) GetLatestPositions() => database.Query(
        "SELECT (SELECT coalesce(max(position), 0) FROM messages), (SELECT coalesce(max(id), 0) FROM actions), revision FROM catalog_state",
        row => (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2))).Single();

    public List<IMessage> GetMessagesBetween(long afterPosition, long upToPosition) => database.Query(
        "SELECT type, document FROM messages WHERE position > $1 AND position <= $2 ORDER BY position",
        row => ParseMessage(row.GetString(0), row.GetString(1)),
        afterPosition,
        upToPosition);

    public List<Routing> GetRoutings(string messageId) => database.Query(
        "SELECT recipient, outcome, reason FROM messages JOIN routings ON message_position = position WHERE id = $1 ORDER BY recipient",
        row => new Routing(row.GetString(0), JsonConventions.ParseLabel<RoutingOutcome>(row.GetString(1)), row.GetString(2)),
        messageId);

    private static Alert ReadAlert(Row row) => new(
        AlertMessage.FromJson(row.GetString(0)),
        JsonSerializer.Deserialize<int[][]>(row.GetString(1))!.Select(cell => new WorldCell(cell[0], cell[1])).ToHashSet(),
        row.GetTimeOrNull(2));

    private List<T> GetPage<T>(string type, string? threadId, int limit, string? afterId) => database.Query(
        """
        SELECT document FROM messages
        WHERE type = $1 AND (alert_id = $2 OR $2 IS NULL) AND (position < (SELECT position FROM messages WHERE id = $3) OR $3 IS NULL)
        ORDER BY position DESC LIMIT $4
        """,
        row => (T)ParseMessage(type, row.GetString(0)),
        type,
        threadId,
        afterId,
        limit);
}
