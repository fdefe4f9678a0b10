using Aftershock.Host.Monitoring;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.AspNetCore.Http.Extensions;

namespace Aftershock.Host.Api;

internal sealed record PointGeometry(string Type, double[] Coordinates)
{
    public static PointGeometry At(GeoPoint place) => new("Point", [place.Longitude, place.Latitude]);
}

internal sealed record EventProperties(
    DateTimeOffset Time,
    double? Magnitude,
    string? MagnitudeType,
    double? DepthKm,
    string? Place,
    string? EventType,
    string? Region,
    bool Modelled,
    string Source,
    string SourceId,
    int Reports);

internal sealed record EventFeature(string Type, string Id, PointGeometry Geometry, EventProperties Properties)
{
    public static EventFeature Of(CatalogEvent item, MonitorSettings settings)
    {
        var (report, origin) = (item.Preferred, item.Preferred.Origin);
        var modelled = item.ToEarthquake() is { } quake && settings.Range.Includes(quake);
        return new EventFeature("Feature", $"{item.Id}", PointGeometry.At(origin.Epicentre), new EventProperties(
            origin.Time,
            origin.Magnitude,
            report.MagnitudeType,
            origin.DepthKm,
            report.Place,
            report.EventType,
            settings.Regions.OwnerOf(origin.Epicentre)?.Name,
            modelled && settings.Regions.Any(region => RegionForecaster.TriggerBounds(region.Bounds).Contains(origin.Epicentre)),
            report.Source,
            report.Id,
            item.ReportCount));
    }
}

/// <summary>One page of events. <c>next</c> is the address of the next, or null on the last.</summary>
internal sealed record EventPage(string Type, long NumberMatched, int NumberReturned, string? Next, IReadOnlyList<EventFeature> Features);

internal static class EventRoutes
{
    public const string GeoJson = "application/geo+json";

    public static void MapEvents(this IEndpointRouteBuilder api, Pipeline pipeline) => api
        .MapGet("/events", (HttpRequest request, string? from, string? to, double? minMagnitude,
            string? order, string? after, int limit = 1000) =>
        {
            var query = new EventQuery(
                new TimeWindow(Query.Time("from", from) ?? DateTimeOffset.MinValue, Query.Time("to", to) ?? DateTimeOffset.MaxValue),
                minMagnitude is { } magnitude ? Query.InRange("minMagnitude", magnitude, -10, 10) : null,
                order is null or "newest" or "oldest" ? order == "oldest" : throw new InvalidInputException("order is newest or oldest"),
                after is null ? null : ParseCursor(after),
                (int)Query.InRange("limit", limit, 1, 20_000) + 1);

            // One more than was asked for shows whether there is a next page.
            var (events, total) = pipeline.Events.Page(query);
            var features = events.Take(limit).Select(item => EventFeature.Of(item, pipeline.Settings)).ToList();
            var next = events.Count > limit ? NextPage(request, events[limit - 1]) : null;
            return Results.Json(new EventPage("FeatureCollection", total, features.Count, next, features), contentType: GeoJson);
        })
        .Produces<EventPage>(contentType: GeoJson)
        .ProducesProblem(400)
        .WithSummary("The catalogue as GeoJSON, newest first unless order=oldest, from 'from' up to but not including 'to'");

    private static (long Time, long Id) ParseCursor(string text) =>
        text.Split('_') is [var first, var second] && long.TryParse(first, out var time) && long.TryParse(second, out var id)
            ? (time, id)
            : throw new InvalidInputException("after is not a value from a 'next' address");

    private static string NextPage(HttpRequest request, CatalogEvent last)
    {
        var query = new QueryBuilder(request.Query.Where(pair => pair.Key != "after"))
        {
            { "after", $"{last.Preferred.Origin.Time.ToUnixTimeMilliseconds()}_{last.Id}" },
        };
        return UriHelper.BuildAbsolute(request.Scheme, request.Host, request.PathBase, request.Path, query.ToQueryString());
    }
}
