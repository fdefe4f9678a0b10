using System.Security.Cryptography;
using System.Text;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Host.Storage;

/// <summary>A region's latest try at a refit: when, on how much data, and why it gave no model if it did not.</summary>
internal sealed record RefitAttempt(DateTimeOffset Time, int Events, double ObservedDays, string? Refusal);

/// <summary>
/// Every version of every region's model. After a region is redrawn or the modelled range changes, the old ones do not serve.
/// </summary>
internal sealed class ModelRepository(Database database, ModelledRange range)
{
    public RegionModel? Latest(Region region) =>
        Latest("models", region) is var (version, document) ? ModelDocument.Read(document) with { Version = version } : null;

    /// <summary>Newest first, each as <paramref name="select"/> has it, since a whole model is large.</summary>
    public List<T> History<T>(Region region, int limit, int? after, Func<RegionModel, DateTimeOffset, T> select) => database.Query(sql =>
        sql.Query(
            "SELECT * FROM models WHERE region = @0 AND scope = @1 AND version < @2 ORDER BY version DESC LIMIT @3",
            row => select(ModelDocument.Read(row.GetString(4)) with { Version = row.GetInt32(1) }, row.GetTime(3)),
            region.Name,
            Scope(region, range),
            after ?? int.MaxValue,
            limit));

    public ClusterModelDocument? LatestCluster(Region region) =>
        Latest("cluster_models", region) is var (version, document) ? ClusterModelDocument.Read(document) with { Version = version } : null;

    /// <returns>The model with its new version number.</returns>
    public RegionModel Add(Region region, RegionModel model, DateTimeOffset now) =>
        model with { Version = Add("models", region, ModelDocument.Write(model), now) };

    /// <returns>The model with its new version number.</returns>
    public ClusterModelDocument AddCluster(Region region, ClusterModelDocument model) =>
        model with { Version = Add("cluster_models", region, model.Write(), model.FittedAt) };

    /// <summary>The versions of a region's latest model and cluster model; zero for none.</summary>
    public (int Model, int Cluster) Versions(Region region) => database.Query(sql => sql.Query(
        """
        SELECT (SELECT coalesce(max(version), 0) FROM models WHERE region = @0 AND scope = @1),
            (SELECT coalesce(max(version), 0) FROM cluster_models WHERE region = @0 AND scope = @1)
        """,
        row => (row.GetInt32(0), row.GetInt32(1)),
        region.Name,
        Scope(region, range))[0]);

    public RefitAttempt? LastAttempt(Region region) => database.Query(sql => sql.Query(
        "SELECT time, events, observed_days, refusal FROM refit_attempts WHERE region = @0 AND scope = @1",
        row => new RefitAttempt(row.GetTime(0), row.GetInt32(1), row.GetDouble(2), row.IsNull(3) ? null : row.GetString(3)),
        region.Name,
        Scope(region, range))).FirstOrDefault();

    public void Record(Region region, RefitAttempt attempt) => database.Execute(sql => sql.Query(
        sql.Upsert("refit_attempts", "region, scope, time, events, observed_days, refusal", "region"),
        _ => true,
        region.Name,
        Scope(region, range),
        attempt.Time.ToUnixTimeMilliseconds(),
        attempt.Events,
        attempt.ObservedDays,
        attempt.Refusal));

    private (int Version, string Document)? Latest(string table, Region region) => database.Query(sql => sql.Query(
        $"SELECT version, document FROM {table} WHERE region = @0 AND scope = @1 ORDER BY version DESC LIMIT 1",
        row => ((int, string)?)(row.GetInt32(0), row.GetString(1)),
        region.Name,
        Scope(region, range))).FirstOrDefault();

    private int Add(string table, Region region, string document, DateTimeOffset now) => database.Execute(sql => sql.Query(
        $"INSERT INTO {table} SELECT @0, coalesce(max(version), 0) + 1, @1, @2, @3 FROM {table} WHERE region = @0 RETURNING version",
        row => row.GetInt32(0),
        region.Name,
        Scope(region, range),
        now.ToUnixTimeMilliseconds(),
        document)[0]);

    public static string Scope(Region region, ModelledRange range)
    {
        var corners = region.Rings.SelectMany(ring => ring).Select(corner => Invariant($"{corner.Longitude:F6},{corner.Latitude:F6}"));
        var text = Invariant($"{range.MinMagnitude:F3} {range.MaxDepthKm:F3} {string.Join(' ', corners)}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];
    }
}
