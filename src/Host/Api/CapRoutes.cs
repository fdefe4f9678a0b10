using Aftershock.Alerting.Cap;
using Aftershock.Host.Hosting;

namespace Aftershock.Host.Api;

internal static class CapRoutes
{
    // Aggregators want to see what replaced or ended an alert for a day or two.
    private static readonly TimeSpan KeptInFeed = TimeSpan.FromHours(48);

    public static void MapCap(this IEndpointRouteBuilder app, IMonitor monitor)
    {
        var desk = monitor.Pipeline.Alerts;
        app.MapGet("/cap/feed.atom", (HttpRequest request) =>
            {
                var now = monitor.Pipeline.Clock.GetUtcNow();
                var feed = Writer(request).Feed(desk.Messages.PublishedSince(now - KeptInFeed), Site(request), now);
                return Results.Text(feed, "application/atom+xml; charset=utf-8");
            })
            .Produces<string>(contentType: "application/atom+xml")
            .WithSummary("The CAP messages of the last two days and of every open alert");
        app.MapGet("/cap/{id}.xml", (string id, HttpRequest request) =>
            {
                var series = desk.Messages.PublishedWith(id);
                return series.FindIndex(message => message.Id == id) is var index and >= 0
                    ? Results.Text(Writer(request).Write(series[index], series[..index]), "application/cap+xml; charset=utf-8")
                    : Results.Problem("no such message has been published", statusCode: 404);
            })
            .Produces<string>(contentType: "application/cap+xml")
            .ProducesProblem(404)
            .WithSummary("One alert message as CAP 1.2");

        Uri Site(HttpRequest request) => desk.Policy.Settings.PublicUrl
            ?? (Uri.TryCreate($"{request.Scheme}://{request.Host}{request.PathBase}/", UriKind.Absolute, out var asked)
                ? asked
                : monitor.Url);

        CapWriter Writer(HttpRequest request) => new(desk.Policy.Settings.Cap, desk.Policy.Settings.Writer(Site(request)));
    }
}
