using System.Text.Json;
using System.Text.Json.Serialization;
using Aftershock.Alerting.Messages;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Notices;

/// <summary>A message about a strong earthquake, with the forecast around it. It is not an alert: it has no level and no end.</summary>
public sealed record Notice : IMessage
{
    public string Type { get; } = "notice";

    public string Id => FormattableString.Invariant($"{NoticeId}-{Sequence}");

    public required string NoticeId { get; init; }

    public required int Sequence { get; init; }

    public required NoticeKind Kind { get; init; }

    public required string Region { get; init; }

    public required DateTimeOffset IssuedAt { get; init; }

    /// <summary>The earthquake's id in the catalogue.</summary>
    public required string EventId { get; init; }

    public required DateTimeOffset Time { get; init; }

    public required double Latitude { get; init; }

    public required double Longitude { get; init; }

    public required double? DepthKm { get; init; }

    public required double Magnitude { get; init; }

    public required string Place { get; init; }

    public IReadOnlyList<NearbyTown> Towns { get; init; } = [];

    public IReadOnlyList<NamedDistrict> Regencies { get; init; } = [];

    /// <summary>Whether the model uses the earthquake. If not, as for a deep one, the forecast leaves its aftershocks out.</summary>
    public required bool Modelled { get; init; }

    public required NoticeForecast Forecast { get; init; }

    public required int ModelVersion { get; init; }

    public required long CatalogRevision { get; init; }

    public required bool Stale { get; init; }

    /// <summary>Whether only sensors have seen it so far.</summary>
    public bool Provisional { get; init; }

    public required bool Exercise { get; init; }

    /// <summary>In a correction, what has changed about the earthquake.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyList<EarthquakeChange>? Changes { get; init; }

    string IMessage.ThreadId => NoticeId;

    public static Notice FromJson(string json) => JsonSerializer.Deserialize<Notice>(json, JsonConventions.Options)!;

    public string ToJson() => JsonSerializer.Serialize(this, JsonConventions.Options);
}
