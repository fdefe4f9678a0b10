using System.Collections.Concurrent;
using System.Data.Common;
using System.Text.Json;
using Aftershock.Ingest.Sources;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>Another node has taken over a duty that this one believed it had.</summary>
internal sealed class LeaseLostException(string duty) : DbException($"another node has taken over {duty}, so this one may not write");

internal sealed record DutyRow(string Name, string? Node, IReadOnlyList<SourceStatus> Sources);

/// <summary>
/// The duties that this node holds, each with the epoch that it got on taking it. It decides nothing: it only makes sure that a node
/// which has been replaced, and does not know it yet, cannot write.
/// </summary>
internal sealed class RoleLeaseRepository
{
    private readonly ConcurrentDictionary<string, long> _held = [];
    private readonly Database _database;

    public RoleLeaseRepository(Database database, string node)
    {
        _database = database;
        Node = node;
        database.Fence = Check;
    }

    public string Node { get; }

    /// <summary>A node that has shown itself in the last few seconds, by the database's clock.</summary>
    public static string? Active(SqlSession sql) => sql.Query(
        "SELECT node FROM duties WHERE node IS NOT NULL AND seen_at > clock_timestamp() - interval '5 seconds' LIMIT 1",
        row => row.GetString(0)).FirstOrDefault();

    public string? Active() => _database.Query(Active);

    public bool Holds(string duty) => _held.ContainsKey(duty);

    public void Take(string duty) => _held[duty] = _database.Execute(sql => sql.Query(
        """
        INSERT INTO duties (name, epoch, node) VALUES (@0, 1, @1)
        ON CONFLICT (name) DO UPDATE SET epoch = duties.epoch + 1, node = @1, seen_at = now() RETURNING epoch
        """,
        row => row.GetInt64(0),
        duty,
        Node)[0]);

    public void Release(string duty)
    {
        try
        {
            _database.Execute("UPDATE duties SET node = NULL WHERE name = @0 AND epoch = @1", duty, _held.GetValueOrDefault(duty));
        }
        catch (DbException)
        {
            // Its next holder takes it all the same.
        }

        _held.TryRemove(duty, out _);
    }

    /// <summary>Shows that this node is alive, and how its duties' sources are doing.</summary>
    /// <returns>Every duty.</returns>
    /// <exception cref="LeaseLostException">It has been replaced.</exception>
    public List<DutyRow> Report(Func<string, IEnumerable<SourceStatus>> sourcesOf) => _database.Execute(sql =>
    {
        foreach (var duty in _held.Keys)
        {
            var sources = JsonSerializer.Serialize(sourcesOf(duty), JsonConventions.Options);
            sql.Defer("UPDATE duties SET seen_at = now(), sources = @1 WHERE name = @0", [duty, sources]);
        }

        return sql.Query("SELECT name, node, sources FROM duties ORDER BY name", row => new DutyRow(
            row.GetString(0),
            row.IsNull(1) ? null : row.GetString(1),
            JsonSerializer.Deserialize<List<SourceStatus>>(row.GetString(2), JsonConventions.Options)!));
    });

    private void Check(SqlSession sql)
    {
        var epochs = _held.IsEmpty ? [] : sql.Query("SELECT name, epoch FROM duties", row => (row.GetString(0), row.GetInt64(1)));
        foreach (var (duty, epoch) in epochs)
        {
            if (_held.TryGetValue(duty, out var own) && own != epoch)
            {
                throw new LeaseLostException(duty);
            }
        }
    }
}
