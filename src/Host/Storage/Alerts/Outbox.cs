using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;

namespace Aftershock.Host.Storage;

/// <summary>The stored queue of each destination.</summary>
internal sealed class Outbox(Database database) : IOutbox
{
    public const string InsertStatement = "INSERT INTO outbox (destination, message_position, recipient) VALUES ($1, $2, $3)";

    public const string WhereDelivery = "WHERE destination = $1 AND message_position = (SELECT position FROM messages WHERE id = $2)";

    private const string DeliveryColumns =
        "recipient, destination, delivered_at, superseded_by, failures, last_error, is_refused, is_dropped";

    /// <summary>The result of the last call of <see cref="GetBacklogs"/>.</summary>
    public List<Backlog> LastBacklogs { get; private set; } = [];

    public bool CanRecordRefusal => true;

    /// <summary>
    /// Finds recent messages that wait for a destination that is no longer in the settings, or that it refused, and moves them to those
    /// of the recipient's destinations that never had them. A message is not moved if a later one of its thread was sent and does not
    /// move with it, because it would arrive last and seem to be current.
    /// </summary>
    /// <returns>The destinations that got a message.</returns>
    public static List<string> Redirect(SqlSession sql, DateTimeOffset since, Func<string, IMessage, IReadOnlyList<string>> destinationsOf)
    {
        var waiting = sql.Query(
            """
            SELECT type, document, position, recipient, destination
            FROM outbox AS old JOIN messages AS message ON position = message_position
            WHERE (delivered_at IS NULL OR is_refused = 1) AND issued_at >= $1 AND NOT EXISTS (
                SELECT 1 FROM messages AS later JOIN routings ON routings.message_position = later.position
                WHERE later.alert_id = message.alert_id AND later.position > message.position
                    AND routings.recipient = old.recipient AND outcome = 'sent'
                    AND NOT EXISTS (
                        SELECT 1 FROM outbox WHERE destination = old.destination AND message_position = later.position
                            AND (delivered_at IS NULL OR is_refused = 1 OR superseded_by IS NOT NULL)))
            """,
            row => (AlertRepository.ParseMessage(row.GetString(0), row.GetString(1)), row.GetInt64(2), row.GetString(3), row.GetString(4)),
            since);
        var redirectedTo = new List<string>();
        foreach (var (message, position, recipient, oldDestination) in waiting)
        {
            var destinations = destinationsOf(recipient, message);
            if (destinations.Contains(oldDestination))
            {
                continue;
            }

            foreach (var destination in destinations)
            {
                var isNew = sql.HasRows($"{InsertStatement} ON CONFLICT DO NOTHING RETURNING 1", destination, position, recipient);
                if (isNew)
                {
                    sql.Execute("DELETE FROM outbox WHERE destination = $1 AND message_position = $2", oldDestination, position);
                    redirectedTo.Add(destination);
                }
            }
        }

        return redirectedTo;
    }

    public List<Backlog> GetBacklogs()
    {
        var backlogs = database.Query(
            "SELECT destination, count(*), max(last_error) FROM outbox WHERE delivered_at IS NULL GROUP BY destination ORDER BY 1",
            row => new Backlog(row.GetString(0), row.GetInt32(1), row.GetStringOrNull(2)));
        LastBacklogs = backlogs;
        return backlogs;
    }

    public List<Delivery> GetDeliveries(string messageId) => database.Query(
        $"SELECT {DeliveryColumns} FROM messages JOIN outbox ON message_position = position WHERE id = $1 ORDER BY destination",
        ReadDelivery,
        messageId);

    /// <summary>Returns the messages that wait, and those that were refused since a time, oldest first.</summary>
    public List<UndeliveredMessage> GetUndelivered(DateTimeOffset refusedSince, int limit) => database.Query(
        $"""
        SELECT {DeliveryColumns}, id, type, issued_at FROM outbox JOIN messages ON position = message_position
        WHERE delivered_at IS NULL OR (is_refused = 1 AND delivered_at >= $1) ORDER BY position, destination LIMIT $2
        """,
        row => new UndeliveredMessage(row.GetString(8), row.GetString(9), row.GetTime(10), ReadDelivery(row)),
        refusedSince,
        limit);

    public List<Refusal> GetRefusals(DateTimeOffset since) => database.Query(
        """
        SELECT destination, id, type, last_error FROM outbox JOIN messages ON position = message_position
        WHERE is_refused = 1 AND delivered_at >= $1 ORDER BY delivered_at
        """,
        row => new Refusal(row.GetString(0), row.GetString(1), row.GetString(2) == AlertRepository.SystemType, row.GetString(3)),
        since);

    public AlertMessage? Peek(string destination) => NextFor(destination)?.Message as AlertMessage;

    public Dispatch? NextFor(string destination) => NextAfter(destination, messageId: null);

    public Dispatch? NextAfter(string destination, string? messageId)
    {
        // This read uses the writer's connection, because the reader's may be busy with a long page of events.
        var rows = database.Execute(sql => sql.Query(
            """
            SELECT type, document, (
                SELECT later.id FROM messages AS later JOIN outbox ON message_position = later.position AND destination = $1
                    AND is_dropped = 0
                WHERE later.alert_id = next.alert_id AND later.position > next.position ORDER BY later.position DESC LIMIT 1)
            FROM outbox JOIN messages AS next ON position = message_position
            WHERE destination = $1 AND delivered_at IS NULL
                AND message_position > coalesce((SELECT position FROM messages WHERE id = $2), 0)
            ORDER BY message_position LIMIT 1
            """,
            row => (Type: row.GetString(0), Document: row.GetString(1), SupersededBy: row.GetStringOrNull(2)),
            destination,
            messageId));
        return rows is [var next] ? new Dispatch(AlertRepository.ParseMessage(next.Type, next.Document), next.SupersededBy) : null;
    }

    public void RecordDelivery(string destination, string messageId, DateTimeOffset at) =>
        database.Execute($"UPDATE outbox SET delivered_at = $3, is_dropped = 0 {WhereDelivery}", destination, messageId, at);

    public void RecordSuperseded(string destination, Dispatch dispatch, DateTimeOffset at) => database.Execute(sql =>
    {
        var messageId = dispatch.Message.Id;
        sql.Execute(
            $"UPDATE outbox SET delivered_at = $3, superseded_by = $4 {WhereDelivery}", destination, messageId, at, dispatch.SupersededBy);

        // The next message in the queue takes over the error. Otherwise the destination would seem to have recovered.
        sql.Execute(
            $"""
            UPDATE outbox SET last_error = (SELECT last_error FROM outbox {WhereDelivery})
            WHERE destination = $1 AND last_error IS NULL
                AND message_position = (SELECT min(message_position) FROM outbox WHERE destination = $1 AND delivered_at IS NULL)
            """,
            destination,
            messageId);
    });

    public void RecordRefusal(string destination, string messageId, string reason, DateTimeOffset at) => database.Execute(
        $"UPDATE outbox SET failures = failures + 1, last_error = $3, delivered_at = $4, is_refused = 1 {WhereDelivery}",
        destination,
        messageId,
        reason,
        at);

    public void RecordFailure(string destination, string messageId, string reason) =>
        database.Execute($"UPDATE outbox SET failures = failures + 1, last_error = $3 {WhereDelivery}", destination, messageId, reason);

    private static Delivery ReadDelivery(Row row) => new(
        row.GetString(0), row.GetString(1), row.GetTimeOrNull(2), row.GetStringOrNull(3), row.GetInt32(4), row.GetStringOrNull(5))
    {
        IsRefused = row.GetBoolean(6),
        IsDropped = row.GetBoolean(7),
    };
}
