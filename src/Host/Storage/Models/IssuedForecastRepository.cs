using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Storage;

/// <summary>A region's expected count over a period, with its 95 percent range.</summary>
internal sealed record IssuedForecast(TimeWindow Period, int ModelVersion, long CatalogRevision, double Expected, int Low, int High);

/// <summary>The forecasts that the running score is kept on.</summary>
internal sealed class IssuedForecastRepository(Database database, ModelledRange range)
{
    public void Add(Region region, IssuedForecast x) => database.Execute(
        "INSERT INTO issued_forecasts VALUES (@0, @1, @2, @3, @4, @5, @6, @7, @8)",
        region.Name,
        ModelRepository.Scope(region, range),
        x.Period.From.ToUnixTimeMilliseconds(),
        x.Period.To.ToUnixTimeMilliseconds(),
        x.ModelVersion,
        x.CatalogRevision,
        x.Expected,
        x.Low,
        x.High);

    /// <summary>Oldest first.</summary>
    public List<IssuedForecast> Latest(Region region, int count) =>
    [
        .. Enumerable.Reverse(database.Query(sql => sql.Query(
            """
            SELECT starts, ends, model_version, catalog_revision, expected, low, high FROM issued_forecasts
            WHERE region = @0 AND scope = @1 ORDER BY starts DESC LIMIT @2
            """,
            Read,
            region.Name,
            ModelRepository.Scope(region, range),
            count))),
    ];

    private static IssuedForecast Read(Row x) =>
        new(new TimeWindow(x.GetTime(0), x.GetTime(1)), x.GetInt32(2), x.GetInt64(3), x.GetDouble(4), x.GetInt32(5), x.GetInt32(6));
}
