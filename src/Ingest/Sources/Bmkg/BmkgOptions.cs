namespace Aftershock.Ingest.Sources.Bmkg;

public sealed record BmkgOptions
{
    /// <summary>BMKG asks to be named wherever its data are shown.</summary>
    public const string Credit = "BMKG (Badan Meteorologi, Klimatologi, dan Geofisika)";

    /// <summary>The host, to which the feeds' paths are added.</summary>
    public Uri Url { get; init; } = new("https://data.bmkg.go.id");

    /// <summary>The whole address of InaTEWS's live30event.xml, which has small events too but no official description.</summary>
    public Uri? LiveUrl { get; init; }

    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMinutes(1);
}
