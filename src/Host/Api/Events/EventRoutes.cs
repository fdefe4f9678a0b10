using System.Reactive.Linq;
using Aftershock.Host.Common;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Api;

/// <summary>One page of events. <c>next</c> is the address of the next, or null on the last.</summary>
internal sealed record EventPage(string Type, long NumberMatched, int NumberReturned, string? Next, IReadOnlyList<EventFeature> Features);

internal sealed record ReportView(
    string Source,
    string SourceId,
    DateTimeOffset Time,
    double Latitude,
    double Longitude,
    double? DepthKm,
    double? Magnitude,
    string? MagnitudeType,
    string? Place,
    DateTimeOffset? UpdatedAt)
{
    public static ReportView From(Report x) => new(
        x.Source,
        x.Id,
        x.Origin.Time,
        x.Origin.Epicentre.Latitude,
        x.Origin.Epicentre.Longitude,
        x.Origin.DepthKm,
        x.Origin.Magnitude,
        x.MagnitudeType,
        x.Place,
        x.UpdatedAt);
}

internal sealed record ReportList(IReadOnlyList<ReportView> Reports);

internal sealed record RejectionList(IReadOnlyList<StoredRejection> Rejected);

internal sealed class EventRoutes(
    CatalogRepository eventRepository,
    RejectionRepository rejections,
    EventFeatureFactory featureFactory) : IRoutes
{
    public const string GeoJson = "application/geo+json";

    public void Map(IEndpointRouteBuilder routes)
    {
        MapList(routes);
        routes.MapGet("/events/{id:long}/reports", (long id) => eventRepository.ReportsOf(id) is { Count: > 0 } reports
                ? Results.Json(new ReportList(reports.ConvertAll(ReportView.From)))
                : Results.Problem($"there is no event {id}", statusCode: 404))
            .Produces<ReportList>()
            .ProducesProblem(404)
            .WithSummary("What each source says of one event, the preferred report first");
        routes.MapGet("/rejected", (int limit = 100) =>
                new RejectionList(rejections.Latest((int)QueryValidation.InRange("limit", limit, 1, RejectionRepository.MaxStored))))
            .WithSummary("The latest messages and replies that could not be used, newest first, each with the reason");
    }

    private void MapList(IEndpointRouteBuilder routes) => routes
        .MapGet("/events", (HttpRequest request, string? from, string? to, double? minMagnitude,
            string? order, string? after, string? format, int limit = 1000) =>
        {
            var query = new EventQuery(
                new TimeWindow(
                    QueryValidation.Time("from", from) ?? DateTimeOffset.MinValue,
                    QueryValidation.Time("to", to) ?? DateTimeOffset.MaxValue),
                minMagnitude is { } magnitude ? QueryValidation.InRange("minMagnitude", magnitude, -10, 10) : null,
                order is null or "newest" or "oldest" ? order == "oldest" : throw new InvalidInputException("order is newest or oldest"),
                after is null ? null : ParseCursor(after),
                (int)QueryValidation.InRange("limit", limit, 1, 20_000) + 1);

            // One more than was asked for shows whether there is a next page.
            var (events, total) = eventRepository.GetPage(query);
            var next = events.Count > limit ? NextPage(request, events[limit - 1]) : null;
            if (format is not null && JsonConventions.ParseLabel<CatalogFormat>(format) is var wanted and not CatalogFormat.Geojson)
            {
                request.HttpContext.Response.Headers.Link = next is null ? default : $"<{next}>; rel=\"next\"";
                using var file = new MemoryStream();
                wanted.Write(events.Take(limit).Select(item => item.Preferred), file);
                return Results.Bytes(file.ToArray(), wanted.ContentType());
            }

            var features = events.Take(limit).Select(featureFactory.Create).ToList();
            return Results.Json(new EventPage("FeatureCollection", total, features.Count, next, features), contentType: GeoJson);
        })
        .CacheOutput(OutputCacheSetup.UntilForecastChanges)
        .Produces<EventPage>(contentType: GeoJson)
        .ProducesProblem(400)
        .WithSummary("The catalogue as GeoJSON (or format=csv, quakeml), newest first unless order=oldest; 'to' is exclusive");

    private static (long Time, long Id) ParseCursor(string text) =>
        text.Split('_') is [var first, var second] && long.TryParse(first, out var time) && long.TryParse(second, out var id)
            ? (time, id)
            : throw new InvalidInputException("after is not a value from a 'next' address");

    private static string NextPage(HttpRequest request, CatalogEvent last) =>
        request.After($"{last.Preferred.Origin.Time.ToUnixTimeMilliseconds()}_{last.Id}");
}
