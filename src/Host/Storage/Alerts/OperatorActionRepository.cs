using System.Text.Json;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

internal enum ActionKind
{
    Acknowledge,
    Approve,
    Silence,
    LiftSilence,
    Test,
}

/// <summary>Something that an operator did. Times are those of the monitor's clock.</summary>
internal sealed record OperatorAction(ActionKind Kind, string Operator, DateTimeOffset Time)
{
    public long Id { get; init; }

    public string? AlertId { get; init; }

    /// <summary>The alert's level at the time.</summary>
    public AlertLevel? Level { get; init; }

    public string? Office { get; init; }

    public string? Region { get; init; }

    public DateTimeOffset? Until { get; init; }

    public long? SilenceId { get; init; }

    public string? Comment { get; init; }

    public Silence ToSilence() =>
        new(Id, Operator, Time, Until!.Value, Comment) { AlertId = AlertId, Level = Level, Office = Office, Region = Region };
}

/// <summary>The log of operators' actions, from which approvals and silences follow.</summary>
internal sealed class OperatorActionRepository(Database database)
{
    private const string Select = "SELECT id, document FROM actions";

    public static AlertLevel? Approved(SqlSession sql, string alertId) =>
        sql.Query($"{Select} WHERE alert_id = @0 AND kind = 'approve'", Read, alertId).Max(action => action.Level);

    public OperatorAction Add(OperatorAction action) => action with
    {
        Id = database.Execute(sql => sql.Query(
            "INSERT INTO actions (kind, alert_id, until, document) VALUES (@0, @1, @2, @3) RETURNING id",
            row => row.GetInt64(0),
            action.Kind.Label(),
            action.AlertId,
            action.Until?.ToUnixTimeMilliseconds(),
            JsonSerializer.Serialize(action, JsonConventions.Options))[0]),
    };

    /// <summary>Newest first.</summary>
    public List<OperatorAction> Latest(string? alertId, int limit, long? after = null) => database.Query(sql => sql.Query(
        $"{Select} WHERE (@0 IS NULL OR alert_id = @0) AND id < @2 ORDER BY id DESC LIMIT @1",
        Read,
        alertId,
        limit,
        after ?? long.MaxValue));

    public List<Silence> Silences(DateTimeOffset now)
    {
        // Lifting a silence repeats its end, so both are found together.
        var actions = database.Query(sql => sql.Query($"{Select} WHERE until > @0", Read, now.ToUnixTimeMilliseconds()));
        var lifted = actions.Select(x => x.SilenceId).ToHashSet();
        return [.. actions.Where(x => x.Kind == ActionKind.Silence && !lifted.Contains(x.Id)).Select(x => x.ToSilence())];
    }

    private static OperatorAction Read(Row row) =>
        JsonSerializer.Deserialize<OperatorAction>(row.GetString(1), JsonConventions.Options)! with { Id = row.GetInt64(0) };
}
