using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Reports;

/// <summary>One source's report of one event. Another report with the same source and id is a revision.</summary>
public sealed record Report(string Source, string Id, Origin Origin)
{
    public const string UsgsSource = "usgs";
    public const string BmkgSource = "bmkg";

    /// <summary>The monitor's own detector, whose reports are provisional.</summary>
    public const string SensorSource = "sensors";

    /// <summary>An earthquake that people caused shakes and has aftershocks like any other. QuakeML names some by their cause.</summary>
    private static readonly string[] EarthquakeTypes =
        ["earthquake", "induced", "triggered event", "reservoir loading", "fluid injection", "fluid extraction"];

    /// <summary>The other ids that the source knows this event by, sorted and joined by commas.</summary>
    public string Aliases { get; init; } = "";

    public string? MagnitudeType { get; init; }

    public string? Place { get; init; }

    /// <summary>The event type, such as "earthquake" or "quarry blast". Null is taken for an earthquake.</summary>
    public string? EventType { get; init; }

    /// <summary>When the source last changed it, if the source says.</summary>
    public DateTimeOffset? UpdatedAt { get; init; }

    internal string[] AliasIds => Aliases.Split(',', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Null for a blast and the like, and for an event without a magnitude: no model can use those.</summary>
    public Earthquake? ToEarthquake(string id)
    {
        var isEarthquake = EventType is null
            || Array.Exists(EarthquakeTypes, type => EventType.Contains(type, StringComparison.OrdinalIgnoreCase));
        return isEarthquake && Origin.Magnitude is { } magnitude
            ? new Earthquake(id, Origin.Time, Origin.Epicentre, Origin.DepthKm, magnitude)
            : null;
    }
}
