using Aftershock.Host.Storage;

namespace Aftershock.Host.Refitting;

/// <summary>A region's cluster model, if it has one, and why it has none or no newer one.</summary>
internal sealed record ClusterModelState(ClusterModelDocument? Model, string? Note);
