using System.Text.Json.Serialization;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

/// <summary>A region's forecast. <c>expected</c> counts events of <c>minMagnitude</c> and above, in the region and the horizon.</summary>
internal sealed record ForecastView(
    string Region,
    DateTimeOffset IssuedAt,
    double HorizonHours,
    double MinMagnitude,
    double Expected,
    IReadOnlyList<MagnitudeView> Magnitudes,
    PeakView Peak,
    int ModelVersion,
    ModelOrigin ModelOrigin,
    long CatalogRevision,
    DateTimeOffset? DataAsOf,
    bool Stale,
    bool Exercise)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public GridView? Grid { get; init; }
}
