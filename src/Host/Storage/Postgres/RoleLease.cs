using Aftershock.Ingest.Sources;

namespace Aftershock.Host.Storage;

/// <summary>A role, the node that holds it if any does, and the health of the sources that belong to the role.</summary>
internal sealed record RoleLease(string Name, string? Node, IReadOnlyList<SourceStatus> Sources);
