using System.Text.Json;
using Aftershock.Ingest.Association;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>The last day's changes to a shared catalogue. Each node reads them to keep its forecasts current.</summary>
internal static class CatalogChangeLog
{
    public static void Add(SqlSession sql, long revision, IEnumerable<EventChange> changes)
    {
        foreach (var change in changes)
        {
            var document = JsonSerializer.Serialize(change, JsonConventions.Options);
            sql.ExecuteDeferred("INSERT INTO catalog_changes (revision, document) VALUES ($1, $2)", [revision, document]);
        }
    }

    /// <exception cref="IOException">Some of the changes are no longer stored, so this node must restart.</exception>
    public static List<EventChange> Read(Database database, long afterRevision, long upToRevision)
    {
        var rows = database.Query(
            "SELECT revision, document FROM catalog_changes WHERE revision > $1 AND revision <= $2 ORDER BY position",
            row => (Revision: row.GetInt64(0), Change: JsonSerializer.Deserialize<EventChange>(row.GetString(1), JsonConventions.Options)!),
            afterRevision,
            upToRevision);
        if (rows.Count == 0 || rows[0].Revision != afterRevision + 1)
        {
            throw new IOException("the database was restored, or this node was away for over a day; it must be started again");
        }

        return rows.ConvertAll(row => row.Change);
    }

    public static void Prune(Database database) =>
        database.Execute("DELETE FROM catalog_changes WHERE stored_at < now() - interval '1 day'");
}
