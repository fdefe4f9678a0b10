using Aftershock.Models.Geography;

namespace Aftershock.Host.Storage;

/// <summary>Which of the roles that only one node may have are this node's. Without a shared store it has them all.</summary>
internal sealed class NodeRoles(RoleLeaseRepository? leases = null)
{
    /// <summary>Deciding on alerts and notices, sending system messages, and applying the retention.</summary>
    public const string Alerts = "alerts";

    public bool DecidesAlerts => Has(Alerts);

    /// <summary>The role of a region's refits, its daily record and its retained forecast.</summary>
    public static string ForRegion(Region region) => $"region-{region.Name}";

    public bool Owns(Region region) => Has(ForRegion(region));

    private bool Has(string role) => leases is null || leases.Holds(role);
}
