using Aftershock.Ingest.Reports;

namespace Aftershock.Host.Storage;

/// <summary>The latest messages and replies that could not be used.</summary>
internal sealed class RejectionRepository(Database database)
{
    public const int MaxStored = 1000;

    /// <summary>A repeated rejection replaces its earlier row with a higher count, so that it does not push the others out.</summary>
    public static void Add(SqlSession sql, IEnumerable<Rejection> rejections)
    {
        foreach (var rejection in rejections)
        {
            object?[] key = [rejection.Source, rejection.Where, rejection.Reason, rejection.Content];
            var earlierCounts = sql.Query(
                "DELETE FROM rejections WHERE source = $1 AND place = $2 AND reason = $3 AND content = $4 RETURNING count",
                row => row.GetInt64(0),
                key);
            sql.Execute(
                "INSERT INTO rejections (source, place, reason, content, time, count) VALUES ($1, $2, $3, $4, $5, $6)",
                [.. key, rejection.Time, earlierCounts.Sum() + 1]);
            sql.Execute(
                "DELETE FROM rejections WHERE position <= (SELECT position FROM rejections ORDER BY position DESC LIMIT 1 OFFSET $1)",
                MaxStored);
        }
    }

    public List<StoredRejection> Latest(int limit) => database.Query(
        "SELECT time, source, place, reason, content, count FROM rejections ORDER BY position DESC LIMIT $1",
        row => new StoredRejection(row.GetTime(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetString(4), row.GetInt64(5)),
        limit);
}
