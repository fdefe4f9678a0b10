using Aftershock.Alerting.Cap;
using Aftershock.Host.Alerts;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Api;

internal sealed class CapRoutes(AlertService alerts, AlertRepository messageRepository, ServerAddress address, TimeProvider clock) : IRoutes
{
    // Aggregators want to see what replaced or ended an alert for a day or two.
    private static readonly TimeSpan FeedPeriod = TimeSpan.FromHours(48);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/cap/feed.atom", (HttpRequest request) =>
            {
                var now = clock.GetUtcNow();
                var feed = Writer(request).Feed(messageRepository.PublishedSince(now - FeedPeriod), Site(request), now);
                return Results.Text(feed, "application/atom+xml; charset=utf-8");
            })
            .Produces<string>(contentType: "application/atom+xml")
            .WithSummary("The CAP messages of the last two days and of every open alert");
        routes.MapGet("/cap/{id}.xml", (string id, HttpRequest request) =>
            {
                var series = messageRepository.GetPublishedThread(id);
                return series.FindIndex(message => message.Id == id) is var index and >= 0
                    ? Results.Text(Writer(request).Write(series[index], series[..index]), "application/cap+xml; charset=utf-8")
                    : Results.Problem("no such message has been published", statusCode: 404);
            })
            .Produces<string>(contentType: "application/cap+xml")
            .ProducesProblem(404)
            .WithSummary("One alert message as CAP 1.2");

        Uri Site(HttpRequest request) => alerts.Policy.Settings.PublicUrl
            ?? (Uri.TryCreate($"{request.Scheme}://{request.Host}{request.PathBase}/", UriKind.Absolute, out var asked)
                ? asked
                : address.Url);

        CapWriter Writer(HttpRequest request) => new(alerts.Policy.Settings.Cap, alerts.Policy.Settings.Writer(Site(request)));
    }
}
