using System.Text.Json.Serialization;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Alerts;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary><c>level</c> is the one that the operator saw. If the alert has risen since, the request is refused.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AlertActionRequest(string? Comment, AlertLevel? Level);

/// <summary>At least one of the alert, the office and the region. Messages that match all those given are held.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SilenceRequest(double Minutes, string? AlertId, string? Office, string? Region, string? Comment);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record HoldRequest(double Minutes, string? Comment);

internal sealed record SilenceList(IReadOnlyList<Silence> Silences);

internal sealed record ActionList(IReadOnlyList<OperatorAction> Actions, string? Next);

internal sealed record OperatorView(string Name);

/// <summary>What operators can do. Each request carries "Authorization: Bearer TOKEN", which no other site's page can add.</summary>
internal sealed class OperatorRoutes(
    AlertService alerts,
    OperatorActionRepository actionRepository,
    OperatorActionFactory actionFactory,
    PipelineInputs inputs,
    IOptions<MonitorSettings> options,
    TimeProvider clock) : IRoutes
{
    private const double MaxMinutes = 7 * 24 * 60;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/silences", () => new SilenceList([.. alerts.Silences.Where(x => x.Until > clock.GetUtcNow())]))
            .WithSummary("The silences in force");
        var guarded = routes.MapGroup("").ProducesProblem(401).RequireAuthorization();
        guarded.MapGet("/operator", (HttpContext http) => new OperatorView(http.User.Identity!.Name!))
            .WithSummary("Whose token this is");
        guarded.MapGet("/actions", (HttpRequest request, long? after, int limit = 100) =>
            {
                var (actions, next) = request.Page(limit, count => actionRepository.Latest(null, count, after), x => $"{x.Id}");
                return new ActionList(actions, next);
            })
            .WithSummary("What operators did, newest first");
        guarded.MapPost("/alerts/{id}/acknowledge", (string id, AlertActionRequest? request, HttpContext http) =>
                OnAlert(id, request?.Level, actionFactory.Create(ActionKind.Acknowledge, http, request?.Comment)))
            .Produces<OperatorAction>()
            .WithSummary("Records that someone has seen an open alert");
        guarded.MapPost("/alerts/{id}/approve", (string id, AlertActionRequest? request, HttpContext http) =>
                OnAlert(id, request?.Level, actionFactory.Create(ActionKind.Approve, http, request?.Comment)))
            .Produces<OperatorAction>()
            .WithSummary("Lets an alert go out, up to its present level");
        guarded.MapPost("/alerts/{id}/cancel", (string id, AlertActionRequest? request, HttpContext http) =>
                RuleOnAlert(id, request?.Level, actionFactory.CreateRuling(ActionKind.CancelAlert, http, request?.Comment)))
            .Produces<OperatorAction>()
            .WithSummary("Cancels an alert, whatever the forecast says. Its offices read the comment");
        guarded.MapPost("/alerts/{id}/hold", Hold)
            .Produces<OperatorAction>()
            .WithSummary("Keeps an alert open at its level for a time, whatever the forecast says. Its offices read the comment");
        guarded.MapPost("/alerts/{id}/release", Release).Produces<OperatorAction>().WithSummary("Ends a hold early");
        guarded.MapPost("/silences", Silence).Produces<OperatorAction>().WithSummary("Holds messages back for a time");
        guarded.MapDelete("/silences/{id:long}", Lift).Produces<OperatorAction>().WithSummary("Ends a silence early");
        guarded.MapPost("/offices/{name}/test", Test)
            .Produces<SystemMessage>()
            .WithSummary("Sends a test through each of an office's channels, or with the name 'public' through the CAP feeds");
    }

    private static IResult NotFound(string what) => Results.Problem($"there is no such {what}", statusCode: 404);

    private static DateTimeOffset EndOf(OperatorAction action, double minutes) =>
        action.Time.AddMinutes(QueryValidation.InRange("minutes", minutes, 0.01, MaxMinutes));

    private IResult Record(OperatorAction action) => actionFactory.Confirm(alerts.Record(action));

    private AlertMessage? OpenAlert(string? id) => alerts.Open.FirstOrDefault(x => x.Message.AlertId == id)?.Message;

    private bool IsOffice(string name) => alerts.Policy.Settings.Offices.Any(x => x.Office.Name == name);

    private IResult OnAlert(string id, AlertLevel? seen, OperatorAction action) => OpenAlert(id) switch
    {
        null => NotFound("open alert"),
        _ when seen is { } level && !Enum.IsDefined(level) => throw new InvalidInputException("there is no such level"),
        var alert when alert.Level > seen => Results.Problem($"the alert has risen to {alert.Level.Label()}", statusCode: 409),
        var alert => Record(action with { AlertId = id, Level = alert.Level }),
    };

    /// <summary>A ruling takes effect with the next forecast, so one is asked for at once.</summary>
    private IResult RuleOnAlert(string id, AlertLevel? seen, OperatorAction action)
    {
        var result = OnAlert(id, seen, action);
        inputs.Post(new ClockTick());
        return result;
    }

    private IResult Hold(string id, HoldRequest request, HttpContext http)
    {
        var action = actionFactory.CreateRuling(ActionKind.HoldAlert, http, request.Comment);
        return RuleOnAlert(id, seen: null, action with { Until = EndOf(action, request.Minutes) });
    }

    private IResult Release(string id, RulingRequest? request, HttpContext http) =>
        alerts.Rulings.OnOpenAlerts.GetValueOrDefault(id)?.HeldUntil > clock.GetUtcNow()
            ? RuleOnAlert(id, seen: null, actionFactory.CreateRuling(ActionKind.ReleaseAlert, http, request?.Comment))
            : NotFound("alert that is held open");

    private IResult Silence(SilenceRequest request, HttpContext http)
    {
        var (minutes, alertId, office, region, comment) = request;
        var action = actionFactory.Create(ActionKind.Silence, http, comment);
        var until = EndOf(action, minutes);
        if ((alertId ?? office ?? region) is null)
        {
            throw new InvalidInputException("give an alertId, an office or a region to silence");
        }

        var alert = OpenAlert(alertId);
        if (alertId is not null && alert is null)
        {
            return NotFound("open alert");
        }

        if (office is not (null or Router.Public) && !IsOffice(office))
        {
            return NotFound("office");
        }

        if (region is not null && options.Value.Regions.All(x => x.Name != region))
        {
            return NotFound("region");
        }

        return Record(action with { AlertId = alertId, Level = alert?.Level, Office = office, Region = region, Until = until });
    }

    private IResult Lift(long id, HttpContext http) => alerts.Silences.FirstOrDefault(x => x.Id == id) is { } silence
        ? Record(actionFactory.Create(ActionKind.LiftSilence, http, null) with
        {
            SilenceId = id,
            AlertId = silence.AlertId,
            Office = silence.Office,
            Until = silence.Until,
        })
        : NotFound("silence in force");

    private IResult Test(string name, HttpContext http)
    {
        if (alerts.Policy.Channels.DestinationsOf(name).Count == 0 && name != Router.Public)
        {
            return NotFound("office with a channel");
        }

        var action = actionFactory.Create(ActionKind.Test, http, null) with { Office = name };
        var test = new SystemMessage(
            $"test-{Guid.CreateVersion7():N}",
            "test",
            SystemKind.Test,
            action.Time,
            name == Router.Public ? "" : $"Operator: {action.Operator}.",
            options.Value.Exercise);
        Record(action);
        alerts.SendSystemMessage(test, [name], $"{action.Operator} asked for a test");
        return Results.Json(test);
    }
}
