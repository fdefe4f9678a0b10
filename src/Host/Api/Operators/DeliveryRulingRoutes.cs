using System.Text.Json.Serialization;
using Aftershock.Host.Alerts;
using Aftershock.Host.Storage;
using Aftershock.Models;

namespace Aftershock.Host.Api;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DeliveryRulingRequest(string? Destination, string? Comment);

internal sealed record UndeliveredList(IReadOnlyList<UndeliveredMessage> Undelivered);

/// <summary>Lets an operator retry or drop a delivery.</summary>
internal sealed class DeliveryRulingRoutes(AlertService alerts, Outbox outbox, OperatorActionFactory actionFactory, TimeProvider clock)
    : IRoutes
{
    private static readonly TimeSpan MaxRefusalAge = TimeSpan.FromDays(7);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/undelivered", (int limit = 100) => new UndeliveredList(
                outbox.GetUndelivered(clock.GetUtcNow() - MaxRefusalAge, (int)QueryValidation.InRange("limit", limit, 1, Paging.MaxItems))))
            .WithSummary("The messages that wait for a destination, or that one refused in the past week, oldest first");
        var guarded = routes.MapGroup("/messages/{id}").ProducesProblem(401).ProducesProblem(404).RequireAuthorization();
        guarded.MapPost("/retry", (string id, DeliveryRulingRequest request, HttpContext http) =>
                Rule(ActionKind.RetryDelivery, id, request, http, DeliveryRulings.Retry))
            .Produces<OperatorAction>()
            .WithSummary("Sends a message to a destination now, also if it was refused, dropped or delivered");
        guarded.MapPost("/drop", (string id, DeliveryRulingRequest request, HttpContext http) =>
                Rule(ActionKind.DropDelivery, id, request, http, Drop))
            .Produces<OperatorAction>()
            .WithSummary("Gives up on sending a message to a destination, so that later ones go on");
    }

    private void Drop(SqlSession sql, string destination, string messageId) =>
        DeliveryRulings.Drop(sql, destination, messageId, clock.GetUtcNow());

    private IResult Rule(
        ActionKind kind, string messageId, DeliveryRulingRequest request, HttpContext http, Action<SqlSession, string, string> apply)
    {
        var action = actionFactory.CreateRuling(kind, http, request.Comment);
        var destination = request.Destination ?? throw new InvalidInputException("give the destination, as the deliveries name it");
        if (outbox.GetDeliveries(messageId).Find(x => x.Destination == destination) is not { } delivery)
        {
            return Results.Problem("there is no such message for that destination", statusCode: 404);
        }

        if (kind == ActionKind.RetryDelivery && alerts.Policy.Channels.All.All(channel => channel.Destination != destination))
        {
            throw new InvalidInputException("that destination is no longer in the settings");
        }

        action = action with { MessageId = messageId, Destination = destination, Office = delivery.Recipient };
        return actionFactory.Confirm(alerts.Record(action, sql => apply(sql, destination, messageId)));
    }
}
