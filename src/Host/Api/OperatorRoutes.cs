using System.Net;
using System.Text.Json.Serialization;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Storage;
using Aftershock.Models;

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
internal sealed partial class OperatorRoutes(MonitorPipeline pipeline, ILogger logger)
{
    private const string Scheme = "Bearer ";
    private const int LongestComment = 1000;
    private const double LongestSilenceMinutes = 7 * 24 * 60;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/silences", () => new SilenceList([.. pipeline.Alerts.Silences.Where(x => x.Until > pipeline.Clock.GetUtcNow())]))
            .WithSummary("The silences in force");
        var guarded = api.MapGroup("").ProducesProblem(401).AddEndpointFilter(
            (context, next) => Caller(context.HttpContext) is null
                ? ValueTask.FromResult<object?>(Refusal(context.HttpContext))
                : next(context));
        guarded.MapGet("/operator", (HttpContext http) => new OperatorView(Caller(http)!)).WithSummary("Whose token this is");
        guarded.MapGet("/actions", (HttpRequest request, long? after, int limit = 100) =>
            {
                var (actions, next) = request.Page(limit, most => pipeline.Alerts.Actions.Latest(null, most, after), x => $"{x.Id}");
                return new ActionList(actions, next);
            })
            .WithSummary("What operators did, newest first");
        guarded.MapPost("/alerts/{id}/acknowledge", (string id, AlertActionRequest? remark, HttpContext http) =>
                OnAlert(ActionKind.Acknowledge, id, remark, http))
            .Produces<OperatorAction>()
            .WithSummary("Records that someone has seen an open alert");
        guarded.MapPost("/alerts/{id}/approve", (string id, AlertActionRequest? remark, HttpContext http) =>
                OnAlert(ActionKind.Approve, id, remark, http))
            .Produces<OperatorAction>()
            .WithSummary("Lets an alert go out, up to its present level");
        guarded.MapPost("/silences", Silence).Produces<OperatorAction>().WithSummary("Holds messages back for a time");
        guarded.MapDelete("/silences/{id:long}", Lift).Produces<OperatorAction>().WithSummary("Ends a silence early");
        guarded.MapPost("/offices/{name}/test", Test)
            .Produces<SystemMessage>()
            .WithSummary("Sends a test through each of an office's channels");
    }

    /// <summary>For what anyone at this machine may do, and others only with a token.</summary>
    public RouteGroupBuilder LocalOrSignedIn(IEndpointRouteBuilder api) => api.MapGroup("").ProducesProblem(401).AddEndpointFilter(
        (context, next) => IPAddress.IsLoopback(context.HttpContext.Connection.RemoteIpAddress ?? IPAddress.None)
            || Caller(context.HttpContext) is not null
                ? next(context)
                : ValueTask.FromResult<object?>(Refusal(context.HttpContext)));

    private static IResult NotFound(string what) => Results.Problem($"there is no such {what}", statusCode: 404);

    [LoggerMessage(LogLevel.Information, "Operator {Name}: {Action} {Target}")]
    private static partial void LogAction(ILogger logger, string name, ActionKind action, string? target);

    private string? Caller(HttpContext http) =>
        http.Request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? pipeline.Alerts.Policy.Settings.Operators.FirstOrDefault(x => x.Holds(header[Scheme.Length..].Trim()))?.Name
            : null;

    private IResult Refusal(HttpContext http)
    {
        http.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem(
            pipeline.Alerts.Policy.Settings.Operators.Count == 0
                ? "the settings name no operator; 'aftershock new-secret' makes a token for one"
                : "this needs an operator's token, as 'Authorization: Bearer TOKEN'",
            statusCode: 401);
    }

    private OperatorAction Begin(ActionKind kind, HttpContext http, string? comment) => comment?.Length > LongestComment
        ? throw new InvalidInputException($"a comment has up to {LongestComment} characters")
        : new OperatorAction(kind, Caller(http)!, pipeline.Clock.GetUtcNow()) { Comment = comment };

    private IResult Record(OperatorAction action)
    {
        var recorded = pipeline.Alerts.Record(action);
        LogAction(logger, action.Operator, action.Kind, action.AlertId ?? action.Office ?? action.Region);
        return Results.Json(recorded);
    }

    private AlertMessage? OpenAlert(string? id) => pipeline.Alerts.Open.FirstOrDefault(x => x.Message.AlertId == id)?.Message;

    private bool IsOffice(string name) => pipeline.Alerts.Policy.Settings.Offices.Any(x => x.Office.Name == name);

    private IResult OnAlert(ActionKind kind, string id, AlertActionRequest? remark, HttpContext http) => OpenAlert(id) switch
    {
        null => NotFound("open alert"),
        _ when remark?.Level is { } seen && !Enum.IsDefined(seen) => throw new InvalidInputException("there is no such level"),
        var alert when alert.Level > remark?.Level => Results.Problem($"the alert has risen to {alert.Level.Label()}", statusCode: 409),
        var alert => Record(Begin(kind, http, remark?.Comment) with { AlertId = id, Level = alert.Level }),
    };

    private IResult Silence(SilenceRequest request, HttpContext http)
    {
        var (minutes, alertId, office, region, comment) = request;
        var action = Begin(ActionKind.Silence, http, comment);
        var until = action.Time.AddMinutes(QueryValidation.InRange("minutes", minutes, 0.01, LongestSilenceMinutes));
        return (alertId ?? office ?? region) is null ? throw new InvalidInputException("give an alertId, an office or a region to silence")
            : alertId is not null && OpenAlert(alertId) is null ? NotFound("open alert")
            : office is not (null or Router.Public) && !IsOffice(office) ? NotFound("office")
            : region is not null && pipeline.Settings.Regions.All(x => x.Name != region) ? NotFound("region")
            : Record(action with { AlertId = alertId, Level = OpenAlert(alertId)?.Level, Office = office, Region = region, Until = until });
    }

    private IResult Lift(long id, HttpContext http) => pipeline.Alerts.Silences.FirstOrDefault(x => x.Id == id) is { } silence
        ? Record(Begin(ActionKind.LiftSilence, http, null) with
        {
            SilenceId = id,
            AlertId = silence.AlertId,
            Office = silence.Office,
            Until = silence.Until,
        })
        : NotFound("silence in force");

    private IResult Test(string name, HttpContext http)
    {
        if (pipeline.Alerts.Policy.Addresses.DestinationsOf(name).Count == 0 || name == Router.Public)
        {
            return NotFound("office with a channel");
        }

        var action = Begin(ActionKind.Test, http, null) with { Office = name };
        var test = new SystemMessage(
            $"test-{Guid.CreateVersion7():N}",
            "test",
            SystemKind.Test,
            action.Time,
            $"Operator: {action.Operator}.",
            pipeline.Settings.Exercise);
        Record(action);
        pipeline.Alerts.SendSystemMessage(test, [name], $"{action.Operator} asked for a test");
        return Results.Json(test);
    }
}
