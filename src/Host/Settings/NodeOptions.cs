using Aftershock.Models;

namespace Aftershock.Host.Settings;

/// <summary>This node's address as host:port, which is empty if it was not given, and those of all nodes.</summary>
internal sealed record NodeOptions(string Node, IReadOnlyList<string> Nodes)
{
    /// <summary>Null for one machine.</summary>
    public static NodeOptions? Read(SettingsReader read)
    {
        var node = read.Value<string?>("cluster.node", null, Address);
        var nodes = read.List("cluster.nodes", Address);
        var isTrusted = read.Boolean("cluster.trustedNetwork", false);
        if (node is null && nodes.Count == 0)
        {
            return null;
        }

        // All nodes share one settings file, which names none of them, and commands such as backup read it too.
        if (node is not null && !nodes.Contains(node))
        {
            read.Fail("cluster.node", "give this node's own host:port, as it is among cluster.nodes");
        }

        if (!isTrusted && nodes.Any(x => !ToUri(x).IsLoopback))
        {
            read.Fail("cluster.trustedNetwork", "nodes talk without TLS or a password; set it to true once only they can reach that port");
        }

        return new NodeOptions(node ?? "", nodes);
    }

    public void RequireNode()
    {
        if (Node.Length == 0)
        {
            throw new InvalidInputException("give this node's own host:port, as it is among cluster.nodes, with --node or cluster.node");
        }
    }

    public static Uri ToUri(string address) => new($"tcp://{address}");

    private static string Address(string text) =>
        Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out var url) && url is { Port: > 0, PathAndQuery: "/", UserInfo: "" }
            ? url.Authority
            : throw new InvalidInputException($"'{text}' is not a host and port, such as 10.0.0.1:4053");
}
