using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>How an operator overrules the outbox. Each method throws an <see cref="InvalidInputException"/> if it cannot.</summary>
internal static class DeliveryRulings
{
    /// <summary>Puts a message back in a destination's queue, whatever became of it.</summary>
    public static void Retry(SqlSession sql, string destination, string messageId)
    {
        var laterIds = sql.Query(
            """
            SELECT later.id FROM messages AS this
            JOIN messages AS later ON later.alert_id = this.alert_id AND later.position > this.position
            JOIN outbox ON message_position = later.position AND destination = $1
            WHERE this.id = $2 AND delivered_at IS NOT NULL AND is_refused = 0 AND is_dropped = 0 ORDER BY later.position DESC
            """,
            row => row.GetString(0),
            destination,
            messageId);
        if (laterIds is [var laterId, ..])
        {
            throw new InvalidInputException($"the later message {laterId} has been sent there, so this one would seem to replace it");
        }

        sql.Execute(
            $"UPDATE outbox SET delivered_at = NULL, superseded_by = NULL, is_refused = 0, is_dropped = 0 {Outbox.WhereDelivery}",
            destination,
            messageId);
    }

    /// <summary>Closes a delivery that waits or was refused.</summary>
    public static void Drop(SqlSession sql, string destination, string messageId, DateTimeOffset at)
    {
        var isDropped = sql.HasRows(
            $"""
            UPDATE outbox SET delivered_at = $3, is_refused = 0, is_dropped = 1
            {Outbox.WhereDelivery} AND (delivered_at IS NULL OR is_refused = 1) RETURNING 1
            """,
            destination,
            messageId,
            at);
        if (!isDropped)
        {
            throw new InvalidInputException("only a delivery that waits or was refused can be dropped");
        }
    }
}
