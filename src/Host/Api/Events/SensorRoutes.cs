using System.Text.Json.Serialization;
using Aftershock.Ingest.Sensors;
using Aftershock.Models;

namespace Aftershock.Host.Api;

/// <summary><c>repeats</c> counts packets that came twice or too late. <c>clockErrorSeconds</c> is how far its clock is ahead.</summary>
internal sealed record StationView(
    string Id,
    StationState State,
    DateTimeOffset? LastHeardAt,
    double ClockErrorSeconds,
    double? NoiseGal,
    long Messages,
    long Repeats,
    long Gaps,
    long Picks)
{
    public static StationView Of(StationHealth x) => new(
        x.Station.Id,
        x.State,
        x.LastHeardAt,
        Math.Round(x.ClockErrorSeconds, 1),
        x.NoiseGal?.ToSignificant(2),
        x.Messages,
        x.Repeats,
        x.Gaps,
        x.Picks);
}

internal sealed record StationFeature(string Type, PointGeometry Geometry, StationView Properties);

internal sealed record StationCollection(string Type, IReadOnlyList<StationFeature> Features);

internal sealed class DetectionView(Detection detection)
{
    public string Id => detection.Report.Id;

    public DateTimeOffset Time => detection.Report.Origin.Time;

    public double Latitude => detection.Report.Origin.Epicentre.Latitude;

    public double Longitude => detection.Report.Origin.Epicentre.Longitude;

    public double? DepthKm => detection.Report.Origin.DepthKm;

    public double? Magnitude => detection.Report.Origin.Magnitude;

    public double UncertaintyKm => detection.UncertaintyKm;

    public int Stations => detection.Stations;

    public DateTimeOffset FirstReportedAt => detection.DetectedAt;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? FirstMagnitude { get; init; }
}

internal sealed record DetectionList(IReadOnlyList<DetectionView> Detections);

/// <summary><c>states</c> counts the stations in each. <c>unwell</c> has the first twenty that are not simply working.</summary>
internal sealed record SensorStatus(int Stations, Dictionary<string, int> States, IReadOnlyList<StationView> Unwell, long Dropped)
{
    public static SensorStatus Of(SensorFeed feed) => new(
        feed.Stations.Count,
        feed.Stations.CountBy(x => x.State.Label()).ToDictionary(),
        [.. feed.Stations.Where(x => x.State != StationState.Working).Take(20).Select(StationView.Of)],
        feed.Dropped);
}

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

    private static StationFeature Feature(StationHealth x) => new("Feature", PointGeometry.At(x.Station.Place), StationView.Of(x));
}
