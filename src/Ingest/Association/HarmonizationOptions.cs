namespace Aftershock.Ingest.Association;

/// <summary>The settings for magnitude homogenisation.</summary>
public sealed record HarmonizationOptions
{
    /// <summary>
    /// Whether events of other sources are limited to those that USGS would list. If null, they are when the threshold is one that USGS
    /// reaches worldwide.
    /// </summary>
    public bool? FollowUsgs { get; init; }

    /// <summary>Added to a source's magnitudes, in place of the offset that would be learnt.</summary>
    public IReadOnlyDictionary<string, double> Offsets { get; init; } = new Dictionary<string, double>();
}
