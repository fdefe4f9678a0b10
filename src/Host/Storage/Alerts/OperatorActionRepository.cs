using System.Text.Json;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>The log of operators' actions. Approvals, silences and the rulings on alerts are derived from it.</summary>
internal sealed class OperatorActionRepository(Database database)
{
    private const string SelectActions = "SELECT id, document FROM actions";

    /// <summary>Returns the highest level at which an alert was approved, or null.</summary>
    public static AlertLevel? GetApprovedLevel(SqlSession sql, string alertId) =>
        sql.Query($"{SelectActions} WHERE alert_id = $1 AND kind = 'approve'", ReadAction, alertId).Max(action => action.Level);

    /// <returns>The action with its new id.</returns>
    public static OperatorAction Add(SqlSession sql, OperatorAction action)
    {
        var id = sql.QuerySingle(
            "INSERT INTO actions (kind, alert_id, until, document) VALUES ($1, $2, $3, $4) RETURNING id",
            row => row.GetInt64(0),
            action.Kind.Label(),
            action.AlertId,
            action.Until,
            JsonSerializer.Serialize(action, JsonConventions.Options));
        return action with { Id = id };
    }

    /// <summary>Returns a page of actions, newest first. <paramref name="after"/> is the last id of the page before.</summary>
    public List<OperatorAction> Latest(string? alertId, int limit, long? after = null) => database.Query(
        $"{SelectActions} WHERE (alert_id = $1 OR $1 IS NULL) AND id < $2 ORDER BY id DESC LIMIT $3",
        ReadAction,
        alertId,
        after ?? long.MaxValue,
        limit);

    /// <summary>Returns the silences that have neither ended nor been lifted.</summary>
    public List<Silence> GetActiveSilences(DateTimeOffset now)
    {
        // The action that lifts a silence has the same end as the silence, so this query finds both.
        var actions = database.Query($"{SelectActions} WHERE until > $1", ReadAction, now);
        var liftedIds = actions.Select(action => action.SilenceId).ToHashSet();
        return [.. actions.Where(x => x.Kind == ActionKind.Silence && !liftedIds.Contains(x.Id)).Select(x => x.ToSilence())];
    }

    /// <summary>Returns the latest ruling on each open alert, by the alert's id. A cancellation is final.</summary>
    public Dictionary<string, AlertRuling> GetAlertRulings()
    {
        var actions = database.Query(
            $"""
            {SelectActions} WHERE alert_id IN (SELECT id FROM alerts WHERE is_open = 1)
                AND kind IN ('cancel-alert', 'hold-alert', 'release-alert') ORDER BY kind = 'cancel-alert' DESC, id DESC
            """,
            ReadAction);
        return actions.DistinctBy(action => action.AlertId)
            .Where(action => action.Kind != ActionKind.ReleaseAlert)
            .ToDictionary(action => action.AlertId!, action => new AlertRuling(action.Comment ?? "", action.Until));
    }

    /// <summary>Returns the id of the event that an operator merged this one into, or null.</summary>
    public string? FindMergeTarget(string eventId) =>
        database.Query($"{SelectActions} WHERE kind = 'merge-events'", ReadAction).Find(action => action.OtherEventId == eventId)?.EventId;

    /// <summary>Returns the destinations at which operators retried or dropped a delivery after some action.</summary>
    public List<string> GetRuledDestinations(long afterActionId) =>
        [.. database.Query($"{SelectActions} WHERE id > $1", ReadAction, afterActionId).Select(x => x.Destination).OfType<string>()];

    private static OperatorAction ReadAction(Row row) =>
        JsonSerializer.Deserialize<OperatorAction>(row.GetString(1), JsonConventions.Options)! with { Id = row.GetInt64(0) };
}
