using System.Text.Json.Serialization;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Alerts;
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

internal sealed record SilenceList(IReadOnlyList<Silence> Silences);

internal sealed record ActionList(IReadOnlyList<OperatorAction> Actions, string? Next);

internal sealed record OperatorView(string Name);

/// <summary>What operators can do. Each request carries "Authorization: Bearer TOKEN", which no other site's page can add.</summary>
internal sealed partial class OperatorRoutes(
    AlertService alerts,
    OperatorActionRepository actionRepository,
    IOptions<MonitorSettings> options,
    TimeProvider clock,
    ILogger<OperatorRoutes> logger) : IRoutes
{
    private const int MaxCommentLength = 1000;
    private const double MaxSilenceMinutes = 7 * 24 * 60;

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
                OnAlert(ActionKind.Acknowledge, id, request, http))
            .Produces<OperatorAction>()
            .WithSummary("Records that someone has seen an open alert");
        guarded.MapPost("/alerts/{id}/approve", (string id, AlertActionRequest? request, HttpContext http) =>
                OnAlert(ActionKind.Approve, id, request, http))
            .Produces<OperatorAction>()
            .WithSummary("Lets an alert go out, up to its present level");
        guarded.MapPost("/silences", Silence).Produces<OperatorAction>().WithSummary("Holds messages back for a time");
        guarded.MapDelete("/silences/{id:long}", Lift).Produces<OperatorAction>().WithSummary("Ends a silence early");
        guarded.MapPost("/offices/{name}/test", Test)
            .Produces<SystemMessage>()
            .WithSummary("Sends a test through each of an office's channels, or with the name 'public' through the CAP feeds");
    }

    private static IResult NotFound(string what) => Results.Problem($"there is no such {what}", statusCode: 404);

    [LoggerMessage(LogLevel.Information, "Operator {Name}: {Action} {Target}")]
    private static partial void LogAction(ILogger logger, string name, ActionKind action, string? target);

    private OperatorAction CreateAction(ActionKind kind, HttpContext http, string? comment) => comment?.Length > MaxCommentLength
        ? throw new InvalidInputException($"a comment has up to {MaxCommentLength} characters")
        : new OperatorAction(kind, http.User.Identity!.Name!, clock.GetUtcNow()) { Comment = comment };

    private IResult Record(OperatorAction action)
    {
        var recorded = alerts.Record(action);
        LogAction(logger, action.Operator, action.Kind, action.AlertId ?? action.Office ?? action.Region);
        return Results.Json(recorded);
    }

    private AlertMessage? OpenAlert(string? id) => alerts.Open.FirstOrDefault(x => x.Message.AlertId == id)?.Message;

    private bool IsOffice(string name) => alerts.Policy.Settings.Offices.Any(x => x.Office.Name == name);

    private IResult OnAlert(ActionKind kind, string id, AlertActionRequest? request, HttpContext http) => OpenAlert(id) switch
    {
        null => NotFound("open alert"),
        _ when request?.Level is { } seen && !Enum.IsDefined(seen) => throw new InvalidInputException("there is no such level"),
        var alert when alert.Level > request?.Level => Results.Problem($"the alert has risen to {alert.Level.Label()}", statusCode: 409),
        var alert => Record(CreateAction(kind, http, request?.Comment) with { AlertId = id, Level = alert.Level }),
    };

    private IResult Silence(SilenceRequest request, HttpContext http)
    {
        var (minutes, alertId, office, region, comment) = request;
        var action = CreateAction(ActionKind.Silence, http, comment);
        var until = action.Time.AddMinutes(QueryValidation.InRange("minutes", minutes, 0.01, MaxSilenceMinutes));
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
        ? Record(CreateAction(ActionKind.LiftSilence, http, null) with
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

        var action = CreateAction(ActionKind.Test, http, null) with { Office = name };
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
