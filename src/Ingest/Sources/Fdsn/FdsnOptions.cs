using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sources.Fdsn;

/// <summary>An FDSN event service. Its address is the host, or the whole address of its query method.</summary>
public sealed record FdsnOptions(string Name, Uri Url)
{
    public static IReadOnlyDictionary<string, Uri> WellKnown { get; } = new Dictionary<string, Uri>(StringComparer.OrdinalIgnoreCase)
    {
        ["geofon"] = new("https://geofon.gfz.de"),
        ["emsc"] = new("https://www.seismicportal.eu"),
    };

    public string Source => $"fdsn/{Name}";

    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMinutes(1);

    public double MinMagnitude { get; init; } = 2.5;

    /// <summary>When set, the service counts as a complete catalogue, and its history is downloaded from this time on.</summary>
    public DateTimeOffset? HistoryStart { get; init; }

    /// <summary>The bounds of the regions to cover.</summary>
    public IReadOnlyList<GeoBox> Regions { get; init; } = [];
}
