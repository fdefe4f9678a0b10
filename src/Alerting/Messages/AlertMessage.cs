using System.Text.Json;
using System.Text.Json.Serialization;
using Aftershock.Alerting.Rules;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Messages;

/// <summary>One message in an alert's life. Its JSON is what recipients get and what the store keeps.</summary>
public sealed record AlertMessage : IMessage
{
    /// <summary>The id of this message. A repeated delivery has the same id.</summary>
    public string Id => FormattableString.Invariant($"{AlertId}-{Sequence}");

    public required string AlertId { get; init; }

    /// <summary>Counts the alert's messages from 1.</summary>
    public required int Sequence { get; init; }

    public required AlertKind Kind { get; init; }

    public required AlertReason Reason { get; init; }

    /// <summary>For an alert that ends, the level that it had.</summary>
    public required AlertLevel Level { get; init; }

    /// <summary>Where the alert was first raised.</summary>
    public required string Region { get; init; }

    public required DateTimeOffset RaisedAt { get; init; }

    public required DateTimeOffset IssuedAt { get; init; }

    /// <summary>The next message comes by this time at the latest. Null for one that ends the alert.</summary>
    public DateTimeOffset? NextUpdateAt { get; init; }

    public string Rule { get; init; } = AlertRule.DefaultName;

    public AlertMetric Metric { get; init; }

    /// <summary>The rule's metric at the peak.</summary>
    public double? Value { get; init; }

    public required double Latitude { get; init; }

    public required double Longitude { get; init; }

    public required string Place { get; init; }

    /// <summary>The best-known towns near the peak.</summary>
    public IReadOnlyList<NearbyTown> Towns { get; init; } = [];

    /// <summary>
    /// The probabilities of MMI VI, VII and VIII in those towns. Empty in a message that ends an alert, or before the shaking model is
    /// ready.
    /// </summary>
    public IReadOnlyList<TownShaking> Shaking { get; init; } = [];

    /// <summary>The regencies in or near the area, the nearest first. Empty without the regencies layer.</summary>
    public IReadOnlyList<NamedDistrict> Regencies { get; init; } = [];

    /// <summary>
    /// The probability of at least one event of <see cref="Magnitude"/> or more within <see cref="RadiusKm"/> of the peak.
    /// </summary>
    public required double Probability { get; init; }

    public required double UsualProbability { get; init; }

    public required double RatePerDayPerKm2 { get; init; }

    public required double Magnitude { get; init; }

    public required double RadiusKm { get; init; }

    public required double HorizonHours { get; init; }

    /// <summary>The earthquake that contributes most to the peak.</summary>
    public AlertTrigger? Trigger { get; init; }

    /// <summary>
    /// The earthquakes that the message is based on, newest first: the trigger, the strong ones of the past day, and the cause of any
    /// growth.
    /// </summary>
    public IReadOnlyList<AlertTrigger> Earthquakes { get; init; } = [];

    /// <summary>The id of the alert that now covers this one's area.</summary>
    public string? MergedInto { get; init; }

    /// <summary>The region whose model gave the figures, which is the one that holds the peak.</summary>
    public required string ModelRegion { get; init; }

    public required int ModelVersion { get; init; }

    public required long CatalogRevision { get; init; }

    /// <summary>Whether the catalogue was out of date.</summary>
    public required bool Stale { get; init; }

    /// <summary>Whether the message is based on an earthquake that only sensors have detected so far.</summary>
    public bool Provisional { get; init; }

    public required bool Exercise { get; init; }

    /// <summary>A GeoJSON Polygon or MultiPolygon.</summary>
    public required JsonElement Area { get; init; }

    /// <summary>Further recent earthquakes that may have lifted the alert to its level. Null if there are none.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyList<AlertTrigger>? ContributingEarthquakes { get; init; }

    /// <summary>In a correction, what has changed about the earthquakes behind the last message.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyList<EarthquakeChange>? Changes { get; init; }

    /// <summary>Set while the monitor is blind: the catalogue is complete only up to this time.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal DateTimeOffset? DataMissingSince { get; init; }

    /// <summary>Set when the message follows an operator's ruling, and not the forecast.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal AlertRuling? Ruling { get; init; }

    string IMessage.ThreadId => AlertId;

    public static AlertMessage FromJson(string json) =>
        JsonSerializer.Deserialize<AlertMessage>(json, JsonConventions.Options) ?? throw new JsonException("An alert message is null.");

    public string ToJson() => JsonSerializer.Serialize(this, JsonConventions.Options);

    /// <summary>The area's polygons, each a closed outline and then its holes.</summary>
    public IReadOnlyList<GeoPoint[][]> Polygons()
    {
        var coordinates = Area.GetProperty("coordinates");
        var polygons = Area.GetProperty("type").ValueEquals("Polygon") ? [coordinates] : coordinates.EnumerateArray().ToArray();
        return Array.ConvertAll(polygons, rings => rings.EnumerateArray().Select(Ring).ToArray());

        static GeoPoint[] Ring(JsonElement ring) =>
            [.. ring.EnumerateArray().Select(x => new GeoPoint(x[1].GetDouble(), x[0].GetDouble()))];
    }

    internal Territory ToTerritory() => new(Models.Geography.Region.FromPolygons(AlertId, Polygons()));
}
