using System.Text.Json;
using Aftershock.Ingest.Association;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>The changes to a shared catalogue, by which each node keeps its forecasts current.</summary>
internal static class ChangeLog
{
    public static void Add(SqlSession sql, long revision, IEnumerable<EventChange> changes)
    {
        foreach (var change in changes)
        {
            var document = JsonSerializer.Serialize(change, JsonConventions.Options);
            sql.Defer("INSERT INTO catalog_changes (revision, document) VALUES (@0, @1)", [revision, document]);
        }
    }

    /// <exception cref="IOException">They are no longer all there, so this node must start afresh.</exception>
    public static List<EventChange> Between(SqlSession sql, long after, long upTo)
    {
        var changes = sql.Query(
            "SELECT revision, document FROM catalog_changes WHERE revision > @0 AND revision <= @1 ORDER BY position",
            row => (Revision: row.GetInt64(0), Change: JsonSerializer.Deserialize<EventChange>(row.GetString(1), JsonConventions.Options)!),
            after,
            upTo);
        return changes is [var first, ..] && first.Revision == after + 1
            ? changes.ConvertAll(x => x.Change)
            : throw new IOException("the database was restored, or this node was away for over a day; it must be started again");
    }

    public static void Prune(Database database) =>
        database.Execute("DELETE FROM catalog_changes WHERE stored_at < now() - interval '1 day'");
}
