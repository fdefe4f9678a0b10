using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Storage;

/// <summary>The daily forecasts as they were issued. The running score compares them with what happened.</summary>
internal sealed class IssuedForecastRepository(Database database, ModelledRange range)
{
    private const string ForecastColumns = "starts, ends, model_version, catalog_revision, expected, low, high";

    public void Add(Region region, IssuedForecast forecast) => database.Execute(
        SqlSession.InsertStatement("issued_forecasts", $"region, scope, {ForecastColumns}"),
        region.Name,
        ModelRepository.ComputeScope(region, range),
        forecast.Period.From,
        forecast.Period.To,
        forecast.ModelVersion,
        forecast.CatalogRevision,
        forecast.Expected,
        forecast.Low,
        forecast.High);

    /// <summary>Returns a region's last forecasts, oldest first.</summary>
    public List<IssuedForecast> Latest(Region region, int count)
    {
        var forecasts = database.Query(
            $"SELECT {ForecastColumns} FROM issued_forecasts WHERE region = $1 AND scope = $2 ORDER BY starts DESC LIMIT $3",
            ReadForecast,
            region.Name,
            ModelRepository.ComputeScope(region, range),
            count);
        forecasts.Reverse();
        return forecasts;
    }

    private static IssuedForecast ReadForecast(Row row) => new(
        new TimeWindow(row.GetTime(0), row.GetTime(1)),
        row.GetInt32(2),
        row.GetInt64(3),
        row.GetDouble(4),
        row.GetInt32(5),
        row.GetInt32(6));
}
