using Aftershock.Ingest.Layers;

namespace Aftershock.Host.Settings;

internal sealed record LayerSettings
{
    /// <summary>Where missing layers are downloaded from; null when they are not.</summary>
    public Uri? Mirror { get; init; }

    /// <summary>The user's own, by name: in place of a public layer, or as a further covariate.</summary>
    public IReadOnlyDictionary<string, Layer> Own { get; init; } = new Dictionary<string, Layer>();
}
