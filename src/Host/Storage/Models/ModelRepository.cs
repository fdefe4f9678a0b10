using System.Security.Cryptography;
using System.Text;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Host.Storage;

/// <summary>
/// Stores every version of each region's ETAS model and cluster model. A model is found only under the scope that it was fitted for,
/// so the old ones are not used after a region is redrawn or the modelled range changes.
/// </summary>
internal sealed class ModelRepository(Database database, ModelledRange range)
{
    /// <summary>Returns a digest of a region's outline and the modelled range. It is stored, so its formula must not change.</summary>
    public static string ComputeScope(Region region, ModelledRange range)
    {
        var corners = region.Rings.SelectMany(ring => ring).Select(corner => Invariant($"{corner.Longitude:F6},{corner.Latitude:F6}"));
        var text = Invariant($"{range.MinMagnitude:F3} {range.MaxDepthKm:F3} {string.Join(' ', corners)}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];
    }

    public RegionModel? Latest(Region region) =>
        FindLatest("models", region) is { } stored ? ModelDocument.Read(stored.Document) with { Version = stored.Version } : null;

    public ClusterModelDocument? LatestCluster(Region region) => FindLatest("cluster_models", region) is { } stored
        ? ClusterModelDocument.Read(stored.Document) with { Version = stored.Version }
        : null;

    /// <summary>
    /// Returns a page of a region's models, newest first. A model is large, so each is converted, with the time when it was stored,
    /// as it is read. <paramref name="after"/> is the last version of the page before.
    /// </summary>
    public List<T> History<T>(Region region, int limit, int? after, Func<RegionModel, DateTimeOffset, T> select) => database.Query(
        "SELECT document, version, stored_at FROM models WHERE region = $1 AND scope = $2 AND version < $3 ORDER BY version DESC LIMIT $4",
        row => select(ModelDocument.Read(row.GetString(0)) with { Version = row.GetInt32(1) }, row.GetTime(2)),
        region.Name,
        ComputeScope(region, range),
        after ?? int.MaxValue,
        limit);

    /// <returns>The model with its new version number.</returns>
    public RegionModel Add(Region region, RegionModel model, DateTimeOffset now) =>
        model with { Version = InsertNextVersion("models", region, ModelDocument.Write(model), now) };

    /// <returns>The model with its new version number.</returns>
    public ClusterModelDocument AddCluster(Region region, ClusterModelDocument model) =>
        model with { Version = InsertNextVersion("cluster_models", region, model.Write(), model.FittedAt) };

    /// <summary>Returns the versions of a region's latest ETAS model and cluster model. Zero means that there is none.</summary>
    public (int Model, int Cluster) GetLatestVersions(Region region) => database.Query(
        """
        SELECT (SELECT coalesce(max(version), 0) FROM models WHERE region = $1 AND scope = $2),
            (SELECT coalesce(max(version), 0) FROM cluster_models WHERE region = $1 AND scope = $2)
        """,
        row => (row.GetInt32(0), row.GetInt32(1)),
        region.Name,
        ComputeScope(region, range)).Single();

    public RefitAttempt? LastAttempt(Region region) => database.Query(
        "SELECT time, events, observed_days, refusal FROM refit_attempts WHERE region = $1 AND scope = $2",
        row => new RefitAttempt(row.GetTime(0), row.GetInt32(1), row.GetDouble(2), row.GetStringOrNull(3)),
        region.Name,
        ComputeScope(region, range)).FirstOrDefault();

    public void SaveAttempt(Region region, RefitAttempt attempt) => database.Execute(sql => sql.Execute(
        sql.UpsertStatement("refit_attempts", "region, scope, time, events, observed_days, refusal", "region"),
        region.Name,
        ComputeScope(region, range),
        attempt.Time,
        attempt.Events,
        attempt.ObservedDays,
        attempt.RejectionReason));

    private StoredModel? FindLatest(string table, Region region) => database.Query(
        $"SELECT version, document FROM {table} WHERE region = $1 AND scope = $2 ORDER BY version DESC LIMIT 1",
        row => new StoredModel(row.GetInt32(0), row.GetString(1)),
        region.Name,
        ComputeScope(region, range)).FirstOrDefault();

    private int InsertNextVersion(string table, Region region, string document, DateTimeOffset now) => database.Execute(sql =>
        sql.QuerySingle(
            $"""
            INSERT INTO {table} (region, version, scope, stored_at, document)
            SELECT $1, coalesce(max(version), 0) + 1, $2, $3, $4 FROM {table} WHERE region = $1 RETURNING version
            """,
            row => row.GetInt32(0),
            region.Name,
            ComputeScope(region, range),
            now,
            document));

    private sealed record StoredModel(int Version, string Document);
}
