using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sources.Usgs;

public sealed record UsgsOptions
{
    /// <summary>The host, to which the event service's path is added.</summary>
    public Uri Url { get; init; } = new("https://earthquake.usgs.gov");

    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The number of polls between comparisons of the stored catalogue with USGS's.</summary>
    public int PollsPerComparison { get; init; } = 15;

    public DateTimeOffset HistoryStart { get; init; } = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>The history goes down to this magnitude. Polls take every magnitude, to see events that are revised downwards.</summary>
    public double HistoryMinMagnitude { get; init; } = 2.5;

    /// <summary>The bounds of the regions to cover.</summary>
    public IReadOnlyList<GeoBox> Regions { get; init; } = [];

    /// <summary>The period of an imported file is not downloaded if the file is complete down to this magnitude.</summary>
    public double ModelledMinMagnitude { get; init; } = 4.5;
}
