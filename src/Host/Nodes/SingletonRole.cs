using Aftershock.Ingest.Sources;

namespace Aftershock.Host.Nodes;

/// <summary>Work that exactly one node may do at a time. Its services are created anew each time that a node takes it.</summary>
/// <remarks>The API and the store call a role a "duty".</remarks>
internal sealed record SingletonRole(string Name, Func<IEnumerable<IHostedService>> CreateServices)
{
    /// <summary>The sources that it runs. Their status is shared with the other nodes.</summary>
    public IReadOnlyList<SourceHealth> Sources { get; init; } = [];
}
