using Aftershock.Host.Storage;

namespace Aftershock.Host.Nodes;

/// <summary>In a shared store: shows that this node is alive, shares its sources' status, and reads that of the other nodes.</summary>
internal sealed class NodeHeartbeat(IEnumerable<SingletonRole> roles, RoleLeaseRepository leases)
{
    public string Node => leases.Node;

    /// <summary>The node that last took each role.</summary>
    public IReadOnlyDictionary<string, string> NodesByRole { get; private set; } = new Dictionary<string, string>();

    /// <exception cref="LeaseLostException">Another node has taken one of this node's roles.</exception>
    public void Send()
    {
        var rows = leases.SendHeartbeat(name => roles.First(role => role.Name == name).Sources.Select(source => source.Status));
        NodesByRole = rows.Where(row => row.Node is not null && roles.Any(role => role.Name == row.Name))
            .ToDictionary(row => row.Name, row => row.Node!);
        foreach (var status in rows.Where(row => !leases.Holds(row.Name)).SelectMany(row => row.Sources))
        {
            roles.SelectMany(role => role.Sources).FirstOrDefault(source => source.Status.Name == status.Name)?.Adopt(status);
        }
    }
}
