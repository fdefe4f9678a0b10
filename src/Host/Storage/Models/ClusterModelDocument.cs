using System.Text.Json;
using Aftershock.Host.Common;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>Cell values row by row from the south-west; null outside the region.</summary>
internal sealed record RateGrid(double West, double South, double CellDegrees, int Columns, int Rows, double?[] RatePerDayPerKm2);

/// <summary>
/// A region's cluster model, as the store keeps it and the API serves it. Members may be added, with a default; none may change
/// its meaning. <c>kappa</c> is per km² over the whole period, and <c>effectiveDegrees</c> is by covariate.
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

    public static ClusterModelDocument Read(string json) => JsonSerializer.Deserialize<ClusterModelDocument>(json, JsonConventions.Options)!;

    public string Write() => JsonSerializer.Serialize(this, JsonConventions.Options);
}
