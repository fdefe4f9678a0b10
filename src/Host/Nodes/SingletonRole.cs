using Aftershock.Ingest.Sources;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Nodes;

/// <summary>Work that exactly one node may do at a time. Its services are made afresh each time that a node takes it.</summary>
internal sealed record SingletonRole(string Name, Func<IEnumerable<IHostedService?>> Services)
{
    /// <summary>Deciding on alerts and notices, and telling operators of trouble.</summary>
    public const string Alerts = "alerts";

    public IReadOnlyList<SourceHealth> Sources { get; init; } = [];

    /// <summary>A region's refits, its running score and its retained forecast.</summary>
    public static string Of(Region region) => $"region-{region.Name}";
}
