using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;

namespace Aftershock.Host.Storage;

/// <summary>What waits for a destination, and what last went wrong there.</summary>
internal sealed record Backlog(string Destination, int Waiting, string? Error);

/// <summary>One message at one destination. <c>closedAt</c> is when it was delivered, or passed over for <c>supersededBy</c>.</summary>
internal sealed record Delivery(
    string Recipient, string Destination, DateTimeOffset? ClosedAt, string? SupersededBy, int Failures, string? Error)
{
    public string State => SupersededBy is not null ? "superseded" : ClosedAt is not null ? "delivered" : "waiting";
}

/// <summary>Each destination's queue.</summary>
internal sealed class Outbox(Database database) : IOutbox
{
    private const string ThisDelivery = "WHERE destination = @0 AND message_position = (SELECT position FROM messages WHERE id = @1)";

    /// <summary>
    /// Moves the messages since a time that wait for a destination that is gone to those of their recipient's destinations that never
    /// had them. One stays if a later message on its subject went out without that destination, since it would then pass for current.
    /// </summary>
    /// <returns>The destinations that were given something.</returns>
    public static List<string> Redirect(SqlSession sql, DateTimeOffset since, Func<string, IMessage, IReadOnlyList<string>> destinationsOf)
    {
        var waiting = sql.Query(
            """
            SELECT destination, recipient, position, type, document
            FROM outbox AS old JOIN messages AS message ON position = message_position
            WHERE delivered_at IS NULL AND issued_at >= @0 AND NOT EXISTS (
                SELECT 1 FROM messages AS later JOIN routings ON routings.message_position = later.position
                WHERE later.alert_id = message.alert_id AND later.position > message.position
                    AND routings.recipient = old.recipient AND outcome = 'sent'
                    AND NOT EXISTS (SELECT 1 FROM outbox WHERE destination = old.destination AND message_position = later.position))
            """,
            row => (row.GetString(0), row.GetString(1), row.GetInt64(2), AlertRepository.ReadMessage(row.GetString(3), row.GetString(4))),
            since.ToUnixTimeMilliseconds());
        var given = new List<string>();
        foreach (var (old, recipient, position, message) in waiting)
        {
            var current = destinationsOf(recipient, message);
            List<string> added = current.Contains(old) ? [] : [.. current.Where(destination => Add(destination, position, recipient))];
            if (added.Count > 0)
            {
                sql.Execute("DELETE FROM outbox WHERE destination = @0 AND message_position = @1", old, position);
                given.AddRange(added);
            }
        }

        return given;

        bool Add(string destination, long position, string recipient) => sql.Query(
            "INSERT INTO outbox (destination, message_position, recipient) VALUES (@0, @1, @2) ON CONFLICT DO NOTHING RETURNING 1",
            _ => true,
            destination,
            position,
            recipient).Count > 0;
    }

    /// <summary>What <see cref="Backlogs"/> last found.</summary>
    public List<Backlog> LastBacklogs { get; private set; } = [];

    public List<Backlog> Backlogs() => LastBacklogs = database.Query(sql => sql.Query(
        "SELECT destination, count(*), max(last_error) FROM outbox WHERE delivered_at IS NULL GROUP BY destination ORDER BY 1",
        row => new Backlog(row.GetString(0), row.GetInt32(1), row.IsNull(2) ? null : row.GetString(2))));

    public List<Delivery> Deliveries(string messageId) => database.Query(sql => sql.Query(
        """
        SELECT recipient, destination, delivered_at, superseded_by, failures, last_error
        FROM messages JOIN outbox ON message_position = position WHERE id = @0 ORDER BY destination
        """,
        row => new Delivery(
            row.GetString(0),
            row.GetString(1),
            row.IsNull(2) ? null : row.GetTime(2),
            row.IsNull(3) ? null : row.GetString(3),
            row.GetInt32(4),
            row.IsNull(5) ? null : row.GetString(5)),
        messageId));

    public AlertMessage? Peek(string destination) => NextFor(destination)?.Message as AlertMessage;

    // On the writer's connection, since the reader's may be busy with a long page of events.
    public Dispatch? NextFor(string destination) => database.Execute(sql => sql.Query(
            """
            SELECT type, document, (
                SELECT later.id FROM messages AS later JOIN outbox ON message_position = later.position AND destination = @0
                WHERE later.alert_id = next.alert_id AND later.position > next.position ORDER BY later.position DESC LIMIT 1)
            FROM outbox JOIN messages AS next ON position = message_position
            WHERE destination = @0 AND delivered_at IS NULL ORDER BY message_position LIMIT 1
            """,
            row => (Type: row.GetString(0), Document: row.GetString(1), Later: row.IsNull(2) ? null : row.GetString(2)),
            destination))
        .Select(next => new Dispatch(AlertRepository.ReadMessage(next.Type, next.Document), next.Later))
        .FirstOrDefault();

    public void RecordDelivery(string destination, string messageId, DateTimeOffset at) =>
        Update($"UPDATE outbox SET delivered_at = @2 {ThisDelivery}", destination, messageId, at.ToUnixTimeMilliseconds());

    public void RecordSuperseded(string destination, Dispatch dispatch, DateTimeOffset at) => database.Execute(sql =>
    {
        sql.Execute(
            $"UPDATE outbox SET delivered_at = @2, superseded_by = @3 {ThisDelivery}",
            destination,
            dispatch.Message.Id,
            at.ToUnixTimeMilliseconds(),
            dispatch.SupersededBy);

        // The next in the queue takes over its error, or the destination would seem to have recovered.
        return sql.Query(
            $"""
            UPDATE outbox SET last_error = (SELECT last_error FROM outbox {ThisDelivery})
            WHERE destination = @0 AND last_error IS NULL
                AND message_position = (SELECT min(message_position) FROM outbox WHERE destination = @0 AND delivered_at IS NULL)
            """,
            _ => true,
            destination,
            dispatch.Message.Id);
    });

    public void RecordFailure(string destination, string messageId, string reason) =>
        Update($"UPDATE outbox SET failures = failures + 1, last_error = @2 {ThisDelivery}", destination, messageId, reason);

    private void Update(string statement, params object?[] values) => database.Execute(statement, values);
}
