using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Alerting.Wording;
using Aftershock.Host.Alerts;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Formats;
using Aftershock.Models;

namespace Aftershock.Host.Api;

internal sealed record AlertList(IReadOnlyList<AlertMessage> Alerts);

internal sealed record MessageList(IReadOnlyList<AlertMessage> Messages, string? Next);

internal sealed record NoticeList(IReadOnlyList<Notice> Notices, string? Next);

/// <summary>Why a message was sent to or held from each recipient that it concerns, and how each delivery stands.</summary>
internal sealed record MessageDeliveryView(IReadOnlyList<Routing> Routings, IReadOnlyList<Delivery> Deliveries);

internal sealed record MessageHistory(
    AlertMessage Message, MessageText Text, IReadOnlyList<Routing> Routings, IReadOnlyList<Delivery> Deliveries);

/// <summary>An alert's messages and what operators did about it, both newest first.</summary>
internal sealed record AlertHistory(
    string AlertId, bool Open, IReadOnlyList<MessageHistory> Messages, IReadOnlyList<OperatorAction> Actions);

internal sealed record OfficeView(
    string Name, IReadOnlyList<string> Codes, AlertLevel LeastLevel, Language Language, IReadOnlyList<string> Destinations);

internal sealed record OfficeList(IReadOnlyList<OfficeView> Offices);

internal sealed class AlertRoutes(
    AlertService alerts,
    AlertRepository messageRepository,
    OperatorActionRepository actionRepository,
    Outbox outbox,
    ServerAddress address) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/alerts", () => new AlertList(OpenMessages()))
            .WithSummary("The latest message of each open alert, the highest level first");
        routes.MapGet("/alerts.geojson", () => Results.Json(
                new { type = "FeatureCollection", features = OpenMessages().Select(Feature) }, contentType: EventRoutes.GeoJson))
            .Produces<object>(contentType: EventRoutes.GeoJson)
            .WithSummary("The areas of the open alerts");
        routes.MapGet("/alerts/{id}", (string id, string? language, string? timeZone) => History(id, language, timeZone))
            .Produces<AlertHistory>()
            .ProducesProblem(404)
            .WithSummary("An alert's messages in words, why each was sent or held and to whom, and what operators did");
        routes.MapGet("/messages", (HttpRequest request, string? alertId, string? after, int limit = 100) =>
            {
                var (messages, next) = request.Page(limit, count => messageRepository.GetAlertMessages(alertId, count, after), x => x.Id);
                return new MessageList(messages, next);
            })
            .WithSummary("Alert messages, newest first, those of ended alerts included");
        routes.MapGet("/messages/{id}/deliveries", (string id) => messageRepository.GetRoutings(id) is { Count: > 0 } routings
                ? Results.Json(new MessageDeliveryView(routings, outbox.GetDeliveries(id)))
                : Results.Problem("there is no such message", statusCode: 404))
            .Produces<MessageDeliveryView>()
            .ProducesProblem(404)
            .WithSummary("What became of an alert message, a notice or a test");
        routes.MapGet("/notices", (HttpRequest request, string? after, int limit = 100) =>
            {
                var (notices, next) = request.Page(limit, count => messageRepository.GetNotices(count, after), x => x.Id);
                return new NoticeList(notices, next);
            })
            .WithSummary("Notices of strong earthquakes, newest first");
        routes.MapGet("/offices", () => new OfficeList([.. alerts.Policy.Settings.Offices.Select(x => new OfficeView(
                x.Office.Name,
                x.Office.Codes,
                x.Office.LeastLevel,
                x.Contact.Phrases.Language,
                alerts.Policy.Channels.DestinationsOf(x.Office.Name)))]))
            .WithSummary("The offices that subscribe, without their addresses");
    }

    private List<AlertMessage> OpenMessages() =>
        [.. alerts.Open.Select(alert => alert.Message).OrderByDescending(x => x.Level).ThenBy(x => x.AlertId, StringComparer.Ordinal)];

    private static object Feature(AlertMessage x) => new
    {
        type = "Feature",
        geometry = x.Area,
        properties = new
        {
            x.AlertId,
            x.Level,
            x.Place,
            x.Region,
            x.IssuedAt,
            x.Probability,
            x.UsualProbability,
            x.Magnitude,
            x.RadiusKm,
            x.HorizonHours,
            x.Exercise,
        },
    };

    private IResult History(string id, string? language, string? timeZone)
    {
        var settings = alerts.Policy.Settings;
        var phrases = new Phrases(
            language is null ? settings.Cap.Languages[0] : JsonConventions.ParseLabel<Language>(language),
            timeZone is null ? settings.Cap.Zone : TimeText.ParseZone(timeZone));
        var messages = messageRepository.GetAlertMessages(id, Paging.MaxItems).ConvertAll(message => new MessageHistory(
            message,
            settings.Writer(address.Url).Write(message, phrases),
            messageRepository.GetRoutings(message.Id),
            outbox.GetDeliveries(message.Id)));
        return messages.Count > 0
            ? Results.Json(new AlertHistory(
                id, alerts.Open.Any(x => x.Message.AlertId == id), messages, actionRepository.Latest(id, Paging.MaxItems)))
            : Results.Problem("there is no such alert", statusCode: 404);
    }
}
