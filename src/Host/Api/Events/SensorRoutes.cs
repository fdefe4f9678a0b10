using Aftershock.Ingest.Sensors;

namespace Aftershock.Host.Api;

internal sealed record StationFeature(string Type, PointGeometry Geometry, StationView Properties);

internal sealed record StationCollection(string Type, IReadOnlyList<StationFeature> Features);

internal sealed record DetectionList(IReadOnlyList<DetectionView> Detections);

internal sealed class SensorRoutes(SensorFeed? sensors = null) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/stations", () => Results.Json(
                new StationCollection("FeatureCollection", [.. sensors?.Stations.Select(Feature) ?? []]),
                contentType: EventRoutes.GeoJson))
            .Produces<StationCollection>(contentType: EventRoutes.GeoJson)
            .WithSummary("Each sensor with its health, as GeoJSON");
        routes.MapGet("/detections", () => new DetectionList([.. sensors?.Detections.Select(x => new DetectionView(x)) ?? []]))
            .WithSummary("The detector's latest events since the start, with their uncertainty");
    }

    private static StationFeature Feature(StationHealth x) => new("Feature", PointGeometry.At(x.Station.Place), StationView.From(x));
}
