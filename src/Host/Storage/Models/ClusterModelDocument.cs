using System.Text.Json;
using Aftershock.Host.Common;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>
/// A region's cluster model, as the store keeps it and the API serves it. A member may be added with a default, but none may
/// change its name or meaning. <c>kappa</c> is per km² over the whole period, and <c>effectiveDegrees</c> is by covariate.
/// </summary>
internal sealed record ClusterModelDocument(
    string Region,
    DateTimeOffset FittedAt,
    int Events,
    double ObservedDays,
    string Trend,
    string Kernel,
    double Kappa,
    double OmegaKm,
    double Mainshocks,
    double Aic,
    Dictionary<string, double> EffectiveDegrees,
    IReadOnlyList<string> Credits,
    string LayersDigest,
    IReadOnlyList<HotspotDocument> Hotspots,
    RateGrid Grid)
{
    public int Version { get; init; }

    public static ClusterModelDocument Read(string json) =>
        JsonSerializer.Deserialize<ClusterModelDocument>(json, JsonConventions.Options)!;

    public string Write() => JsonSerializer.Serialize(this, JsonConventions.Options);
}
