using System.Text.Json;
using Aftershock.Alerting;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Aftershock.Host.Storage;

/// <summary>What waits for a destination, and what last went wrong there.</summary>
internal sealed record Backlog(string Destination, int Waiting, string? Error);

/// <summary>Alerts, their messages, and the outbox from which those are delivered.</summary>
internal sealed class AlertRepository(Database database) : IOutbox
{
    private const string ThisDelivery =
        "WHERE destination = @destination AND message_position = (SELECT position FROM messages WHERE id = @messageId)";

    public List<Alert> Open() => database.Read(connection => connection
        .Query<(string Document, string Zone, long? EasingSince)>(
            "SELECT document, zone, easing_since FROM alerts JOIN messages ON messages.id = message_id WHERE is_open ORDER BY alerts.id")
        .Select(row => new Alert(
            AlertMessage.FromJson(row.Document),
            JsonSerializer.Deserialize<int[][]>(row.Zone)!.Select(cell => new WorldCell(cell[0], cell[1])).ToHashSet(),
            row.EasingSince is { } time ? DateTimeOffset.FromUnixTimeMilliseconds(time) : null))
        .ToList());

    /// <summary>Decisions and their outgoing messages are one transaction: neither can exist without the other.</summary>
    public void Save(IReadOnlyList<AlertDecision> decisions, IReadOnlyList<string> destinations) => database.Write(connection =>
    {
        using var sql = new Statements(connection);
        foreach (var (alert, send) in decisions)
        {
            if (send)
            {
                Enqueue(sql, alert.Message, destinations);
            }

            var zone = JsonSerializer.Serialize(alert.Zone.Select(cell => new[] { cell.Column, cell.Row }));
            sql.Execute(
                "REPLACE INTO alerts VALUES (@0, @1, @2, @3, @4)",
                [alert.Message.AlertId, alert.IsOpen, alert.Message.Id, zone, alert.EasingSince?.ToUnixTimeMilliseconds()]);
        }

        return decisions.Count;
    });

    /// <summary>Newest first.</summary>
    public List<AlertMessage> Messages(string? alertId, int limit) => database.Read(connection => connection
        .Query<string>(
            "SELECT document FROM messages WHERE @alertId IS NULL OR alert_id = @alertId ORDER BY position DESC LIMIT @limit",
            new { alertId, limit })
        .Select(AlertMessage.FromJson)
        .ToList());

    public List<Backlog> Backlogs() => database.Read(connection => connection
        .Query<(string Destination, int Waiting, string? Error)>(
            "SELECT destination, count(*), max(last_error) FROM outbox WHERE delivered_at IS NULL GROUP BY destination")
        .Select(row => new Backlog(row.Destination, row.Waiting, row.Error))
        .ToList());

    // On the writer's connection, since the reader's may be busy with a long page of events.
    public AlertMessage? Peek(string destination) => database.Write(connection => NextDocument(connection, destination)) is { } document
        ? AlertMessage.FromJson(document)
        : null;

    public void RecordDelivery(string destination, string messageId, DateTimeOffset at) => database.Write(connection => connection.Execute(
        $"UPDATE outbox SET delivered_at = @at {ThisDelivery}", new { destination, messageId, at = at.ToUnixTimeMilliseconds() }));

    public void RecordFailure(string destination, string messageId, string reason) => database.Write(connection => connection.Execute(
        $"UPDATE outbox SET failures = failures + 1, last_error = @reason {ThisDelivery}", new { destination, messageId, reason }));

    private static string? NextDocument(SqliteConnection connection, string destination) => connection.ExecuteScalar<string>(
        """
        SELECT document FROM outbox JOIN messages ON position = message_position
        WHERE destination = @destination AND delivered_at IS NULL ORDER BY message_position LIMIT 1
        """,
        new { destination });

    private static void Enqueue(Statements sql, AlertMessage message, IEnumerable<string> destinations)
    {
        var position = sql.Query(
            "INSERT INTO messages (id, alert_id, issued_at, document) VALUES (@0, @1, @2, @3) RETURNING position",
            row => row.GetInt64(0),
            [message.Id, message.AlertId, message.IssuedAt.ToUnixTimeMilliseconds(), message.ToJson()])[0];
        foreach (var destination in destinations)
        {
            sql.Execute("INSERT INTO outbox (destination, message_position) VALUES (@0, @1)", destination, position);
        }
    }
}
