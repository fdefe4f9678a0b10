using System.Collections.Concurrent;
using System.Data.Common;
using System.Text.Json;
using Aftershock.Ingest.Sources;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>
/// Records which roles this node holds, in the table <c>duties</c>. Taking a role raises its epoch, which serves as a fencing token:
/// a node that has been replaced, and does not know it yet, can no longer write. This class does not decide who gets a role.
/// </summary>
internal sealed class RoleLeaseRepository
{
    private readonly ConcurrentDictionary<string, long> _epochsByRole = [];
    private readonly Database _database;

    public RoleLeaseRepository(Database database, string node)
    {
        _database = database;
        Node = node;
        database.BeforeWrite = ThrowIfReplaced;
    }

    public string Node { get; }

    /// <summary>Returns a node that has sent a heartbeat in the last few seconds, by the database's clock, or null.</summary>
    public static string? FindActiveNode(SqlSession sql) => sql.Query(
        "SELECT node FROM duties WHERE node IS NOT NULL AND seen_at > clock_timestamp() - interval '5 seconds' LIMIT 1",
        row => row.GetString(0)).FirstOrDefault();

    public string? FindActiveNode() => _database.Query(FindActiveNode);

    public bool Holds(string role) => _epochsByRole.ContainsKey(role);

    public void Acquire(string role)
    {
        _epochsByRole[role] = _database.Execute(sql => sql.QuerySingle(
            """
            INSERT INTO duties (name, epoch, node) VALUES ($1, 1, $2)
            ON CONFLICT (name) DO UPDATE SET epoch = duties.epoch + 1, node = $2, seen_at = now() RETURNING epoch
            """,
            row => row.GetInt64(0),
            role,
            Node));
    }

    public void Release(string role)
    {
        try
        {
            _database.Execute("UPDATE duties SET node = NULL WHERE name = $1 AND epoch = $2", role, _epochsByRole.GetValueOrDefault(role));
        }
        catch (DbException)
        {
            // The next node can take the role even if it was not released.
        }

        _epochsByRole.TryRemove(role, out _);
    }

    /// <summary>Sends a heartbeat, with the health of the sources of each role that this node holds.</summary>
    /// <returns>The roles of all nodes.</returns>
    /// <exception cref="LeaseLostException">This node has been replaced.</exception>
    public List<RoleLease> SendHeartbeat(Func<string, IEnumerable<SourceStatus>> sourcesOf) => _database.Execute(sql =>
    {
        foreach (var role in _epochsByRole.Keys)
        {
            var sources = JsonSerializer.Serialize(sourcesOf(role), JsonConventions.Options);
            sql.ExecuteDeferred("UPDATE duties SET seen_at = now(), sources = $2 WHERE name = $1", [role, sources]);
        }

        return sql.Query("SELECT name, node, sources FROM duties ORDER BY name", row => new RoleLease(
            row.GetString(0),
            row.GetStringOrNull(1),
            JsonSerializer.Deserialize<List<SourceStatus>>(row.GetString(2), JsonConventions.Options)!));
    });

    private void ThrowIfReplaced(SqlSession sql)
    {
        if (_epochsByRole.IsEmpty)
        {
            return;
        }

        foreach (var (role, storedEpoch) in sql.Query("SELECT name, epoch FROM duties", row => (row.GetString(0), row.GetInt64(1))))
        {
            if (_epochsByRole.TryGetValue(role, out var ownEpoch) && ownEpoch != storedEpoch)
            {
                throw new LeaseLostException(role);
            }
        }
    }
}
