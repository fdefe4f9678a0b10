using Aftershock.Alerting.Cap;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Alerts;
using Aftershock.Host.Layers;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Api;

internal sealed class CapRoutes(
    AlertService alerts, AlertRepository messageRepository, LayerService layers, ServerAddress address, TimeProvider clock) : IRoutes
{
    // Aggregators want to see what replaced or ended an alert for a day or two.
    private static readonly TimeSpan FeedPeriod = TimeSpan.FromHours(48);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/cap/feed.atom", (HttpRequest request) =>
            {
                var since = clock.GetUtcNow() - FeedPeriod;
                var tests = messageRepository.GetPublicTests(since);
                return Feed(request, "cap/feed.atom", [.. messageRepository.PublishedSince(since), .. tests]);
            })
            .Produces<string>(contentType: "application/atom+xml")
            .WithSummary("The CAP messages of the last two days and of every open alert");
        routes.MapGet("/cap/current.atom", (HttpRequest request) =>
            {
                var tests = messageRepository.GetPublicTests(clock.GetUtcNow() - CapWriter.TestLifetime);
                return Feed(request, "cap/current.atom", [.. messageRepository.GetCurrentPublished(), .. tests]);
            })
            .Produces<string>(contentType: "application/atom+xml")
            .WithSummary("Only the latest CAP message of each open alert, for aggregators that do not follow references");
        routes.MapGet("/cap/{id}.xml", (string id, HttpRequest request) => WriteMessage(id, request) is { } xml
                ? Results.Text(xml, "application/cap+xml; charset=utf-8")
                : Results.Problem("no such message has been published", statusCode: 404))
            .Produces<string>(contentType: "application/cap+xml")
            .ProducesProblem(404)
            .WithSummary("One alert message or test as CAP 1.2");
    }

    private IResult Feed(HttpRequest request, string path, IEnumerable<IMessage> messages)
    {
        var feed = Writer(request).Feed(path, [.. messages.OrderByDescending(x => x.IssuedAt)], Site(request), clock.GetUtcNow());
        return Results.Text(feed, "application/atom+xml; charset=utf-8");
    }

    private string? WriteMessage(string id, HttpRequest request)
    {
        var series = messageRepository.GetPublishedThread(id);
        if (series.FindIndex(message => message.Id == id) is var index and >= 0)
        {
            return Writer(request).Write(series[index], series[..index]);
        }

        var test = messageRepository.GetPublicTests(clock.GetUtcNow() - FeedPeriod).Find(message => message.Id == id);
        return test is null ? null : Writer(request).WriteTest(test);
    }

    private Uri Site(HttpRequest request) => alerts.Policy.Settings.PublicUrl
        ?? (Uri.TryCreate($"{request.Scheme}://{request.Host}{request.PathBase}/", UriKind.Absolute, out var asked) ? asked : address.Url);

    private CapWriter Writer(HttpRequest request) => CapWriterFactory.Create(alerts.Policy.Settings, Site(request), layers.Districts);
}
