using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Dapper;

namespace Aftershock.Host.Storage;

/// <summary>A region's expected count over a period, with its 95 percent range.</summary>
internal sealed record IssuedForecast(TimeWindow Period, int ModelVersion, long CatalogRevision, double Expected, int Low, int High);

/// <summary>The forecasts that the running score is kept on.</summary>
internal sealed class IssuedRepository(Database database, ModelledRange range)
{
    public void Add(Region region, IssuedForecast x) => database.Write(connection => connection.Execute(
        "INSERT INTO issued_forecasts VALUES (@Name, @Scope, @Starts, @Ends, @ModelVersion, @CatalogRevision, @Expected, @Low, @High)",
        new
        {
            region.Name,
            Scope = ModelRepository.Scope(region, range),
            Starts = x.Period.From.ToUnixTimeMilliseconds(),
            Ends = x.Period.To.ToUnixTimeMilliseconds(),
            x.ModelVersion,
            x.CatalogRevision,
            x.Expected,
            x.Low,
            x.High,
        }));

    /// <summary>Oldest first.</summary>
    public List<IssuedForecast> Latest(Region region, int count) => database.Read(connection => connection
        .Query<(long Starts, long Ends, int Version, long Revision, double Expected, int Low, int High)>(
            """
            SELECT starts, ends, model_version, catalog_revision, expected, low, high FROM issued_forecasts
            WHERE region = @Name AND scope = @Scope ORDER BY starts DESC LIMIT @count
            """,
            new { region.Name, Scope = ModelRepository.Scope(region, range), count })
        .Select(x => new IssuedForecast(Window(x.Starts, x.Ends), x.Version, x.Revision, x.Expected, x.Low, x.High))
        .Reverse()
        .ToList());

    private static TimeWindow Window(long from, long to) =>
        new(DateTimeOffset.FromUnixTimeMilliseconds(from), DateTimeOffset.FromUnixTimeMilliseconds(to));
}
