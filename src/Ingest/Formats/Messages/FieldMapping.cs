namespace Aftershock.Ingest.Formats.Messages;

/// <summary>Where a JSON message holds each value, as a path of member names and array positions such as "event.position.0".</summary>
public sealed record FieldMapping
{
    /// <summary>Null when messages have no id: each different origin is then an earthquake of its own.</summary>
    public string? Id { get; init; } = "id";

    public string Time { get; init; } = "time";

    public string Latitude { get; init; } = "latitude";

    public string Longitude { get; init; } = "longitude";

    public string Depth { get; init; } = "depthKm";

    public string Magnitude { get; init; } = "magnitude";

    public string MagnitudeType { get; init; } = "magnitudeType";

    public string Place { get; init; } = "place";

    public string Deleted { get; init; } = "deleted";

    public string Updated { get; init; } = "updated";

    public TimeUnit TimeUnit { get; init; }

    /// <summary>The zone of times that name none.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    public double KmPerDepthUnit { get; init; } = 1;

    /// <summary>The OpenEEW detector's event message, each one the latest solution for its id.</summary>
    internal static FieldMapping OpenEew { get; } = new()
    {
        Id = "event_id",
        Time = "orig_time",
        Latitude = "lat",
        Longitude = "lon",
        Depth = "dep",
        Magnitude = "mag",
        Updated = "cloud_t",
        TimeUnit = TimeUnit.Seconds,
    };
}
