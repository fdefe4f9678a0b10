using System.Security.Cryptography;
using System.Text;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Dapper;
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

    public ClusterDocument? LatestCluster(Region region) =>
        Latest("cluster_models", region) is var (version, document) ? ClusterDocument.Read(document) with { Version = version } : null;

    /// <returns>The model with its new version number.</returns>
    public RegionModel Add(Region region, RegionModel model, DateTimeOffset now) =>
        model with { Version = Add("models", region, ModelDocument.Write(model), now) };

    /// <returns>The model with its new version number.</returns>
    public ClusterDocument AddCluster(Region region, ClusterDocument model) =>
        model with { Version = Add("cluster_models", region, model.Write(), model.FittedAt) };

    public RefitAttempt? LastAttempt(Region region) => database.Read(connection => connection
        .Query<(long Time, int Events, double ObservedDays, string? Refusal)>(
            "SELECT time, events, observed_days, refusal FROM refit_attempts WHERE region = @Name AND scope = @Scope",
            new { region.Name, Scope = Scope(region, range) })
        .Select(row => new RefitAttempt(DateTimeOffset.FromUnixTimeMilliseconds(row.Time), row.Events, row.ObservedDays, row.Refusal))
        .FirstOrDefault());

    public void Record(Region region, RefitAttempt attempt) => database.Write(connection => connection.Execute(
        "REPLACE INTO refit_attempts VALUES (@Name, @Scope, @Time, @Events, @ObservedDays, @Refusal)",
        new
        {
            region.Name,
            Scope = Scope(region, range),
            Time = attempt.Time.ToUnixTimeMilliseconds(),
            attempt.Events,
            attempt.ObservedDays,
            attempt.Refusal,
        }));

    private (int Version, string Document)? Latest(string table, Region region) => database.Read(connection => connection
        .Query<(int Version, string Document)>(
            $"SELECT version, document FROM {table} WHERE region = @Name AND scope = @Scope ORDER BY version DESC LIMIT 1",
            new { region.Name, Scope = Scope(region, range) })
        .Cast<(int, string)?>()
        .FirstOrDefault());

    private int Add(string table, Region region, string document, DateTimeOffset now) =>
        database.Write(connection => connection.ExecuteScalar<int>(
            $"""
            INSERT INTO {table} SELECT @Name, coalesce(max(version), 0) + 1, @Scope, @Now, @document FROM {table} WHERE region = @Name
            RETURNING version
            """,
            new { region.Name, Scope = Scope(region, range), Now = now.ToUnixTimeMilliseconds(), document }));

    public static string Scope(Region region, ModelledRange range)
    {
        var corners = region.Rings.SelectMany(ring => ring).Select(corner => Invariant($"{corner.Longitude:F6},{corner.Latitude:F6}"));
        var text = Invariant($"{range.MinMagnitude:F3} {range.MaxDepthKm:F3} {string.Join(' ', corners)}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];
    }
}
