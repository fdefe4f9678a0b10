using System.Text.Json.Serialization;
using static System.FormattableString;

namespace Aftershock.Models.Geography;

/// <summary>The distance of a place from a town, and its direction from that town, such as "SW".</summary>
public sealed record NearbyTown(string Name, double DistanceKm, string Direction)
{
    /// <summary>Where the town is. Messages do not carry it.</summary>
    [JsonIgnore]
    public GeoPoint Place { get; init; }

    public override string ToString() => DistanceKm < 10 ? $"near {Name}" : Invariant($"{DistanceKm:F0} km {Direction} of {Name}");
}
