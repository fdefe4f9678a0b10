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

/// <summary>Every version of every region's model. After a region is redrawn or the modelled range changes, the old ones do not serve.</summary>
internal sealed class ModelRepository(Database database, ModelledRange range)
{
    public RegionModel? Latest(Region region) => database.Read(connection => connection
        .Query<(int Version, string Document)>(
            "SELECT version, document FROM models WHERE region = @Name AND scope = @Scope ORDER BY version DESC LIMIT 1",
            new { region.Name, Scope = Scope(region) })
        .Select(row => ModelDocument.Read(row.Document) with { Version = row.Version })
        .FirstOrDefault());

    /// <returns>The model with its new version number.</returns>
    public RegionModel Add(Region region, RegionModel model, DateTimeOffset now)
    {
        var row = new { region.Name, Scope = Scope(region), Now = now.ToUnixTimeMilliseconds(), Document = ModelDocument.Write(model) };
        var version = database.Write(connection => connection.ExecuteScalar<int>(
            """
            INSERT INTO models SELECT @Name, coalesce(max(version), 0) + 1, @Scope, @Now, @Document FROM models WHERE region = @Name
            RETURNING version
            """,
            row));
        return model with { Version = version };
    }

    public RefitAttempt? LastAttempt(Region region) => database.Read(connection => connection
        .Query<(long Time, int Events, double ObservedDays, string? Refusal)>(
            "SELECT time, events, observed_days, refusal FROM refit_attempts WHERE region = @Name AND scope = @Scope",
            new { region.Name, Scope = Scope(region) })
        .Select(row => new RefitAttempt(DateTimeOffset.FromUnixTimeMilliseconds(row.Time), row.Events, row.ObservedDays, row.Refusal))
        .FirstOrDefault());

    public void Record(Region region, RefitAttempt attempt) => database.Write(connection => connection.Execute(
        "REPLACE INTO refit_attempts VALUES (@Name, @Scope, @Time, @Events, @ObservedDays, @Refusal)",
        new { region.Name, Scope = Scope(region), Time = attempt.Time.ToUnixTimeMilliseconds(), attempt.Events, attempt.ObservedDays, attempt.Refusal }));

    private string Scope(Region region)
    {
        var corners = region.Rings.SelectMany(ring => ring).Select(corner => Invariant($"{corner.Longitude:F6},{corner.Latitude:F6}"));
        var text = Invariant($"{range.MinMagnitude:F3} {range.MaxDepthKm:F3} {string.Join(' ', corners)}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];
    }
}
