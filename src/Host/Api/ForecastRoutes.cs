using Aftershock.Host.Monitoring;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.AspNetCore.Http.HttpResults;
using static System.FormattableString;

namespace Aftershock.Host.Api;

/// <summary>
/// <c>bounds</c> is west, south, east, north. <c>outline</c> is closed rings of longitude and latitude; holes run clockwise.
/// </summary>
internal sealed record RegionView(string Name, double[] Bounds, double[][][] Outline, double AreaKm2, ModelView Model)
{
    public static RegionView Of(RegionForecast forecast)
    {
        var (region, box) = (forecast.Grid.Region, forecast.Grid.Region.Bounds);
        double[][][] rings =
            [.. region.Rings.Select(ring => ring.Append(ring[0]).Select(p => new[] { p.Longitude, p.Latitude }).ToArray())];
        return new RegionView(
            region.Name,
            [box.West, box.South, box.East, box.North],
            rings,
            Math.Round(forecast.Grid.AreaKm2),
            ModelView.Of(forecast.Model));
    }
}

internal sealed record RegionList(IReadOnlyList<RegionView> Regions);

/// <summary>Rates are of modelled events, as the mean over the cell. The chances are the alert rule's, round the cell's centre.</summary>
internal sealed record IntensityView(
    double RatePerDayPerKm2,
    double BackgroundPerDayPerKm2,
    double Probability,
    double UsualProbability,
    string Place,
    string Region,
    DateTimeOffset Time,
    int ModelVersion,
    long CatalogRevision,
    bool Stale,
    bool Exercise);

internal sealed record TownView(string Name, double Latitude, double Longitude, int Population);

internal sealed record TownList(IReadOnlyList<TownView> Towns, string Credit);

internal static class ForecastRoutes
{
    public static void MapForecasts(this IEndpointRouteBuilder api, Pipeline pipeline)
    {
        api.MapGet("/regions", () => new RegionList([.. pipeline.Latest.Forecasts.Select(RegionView.Of)]))
            .WithSummary("The regions, with their models");
        api.MapGet("/regions/{name}/forecast", (string name, string? layers) => Forecast(pipeline, name, layers))
            .ProducesProblem(404)
            .WithSummary("The current forecast. 'layers' lists those of the grid: expected, probability, ratePerDayPerKm2, or none");
        api.MapGet("/intensity", (double lat, double lon) => Intensity(pipeline, lat, lon))
            .ProducesProblem(400)
            .ProducesProblem(404)
            .WithSummary("The present rate of earthquakes at a place");
        api.MapGet("/towns", (int limit = 500) => Towns(pipeline, (int)Query.InRange("limit", limit, 1, 20_000)))
            .WithSummary("The largest towns in and near the regions");
    }

    private static Results<Ok<ForecastView>, ProblemHttpResult> Forecast(Pipeline pipeline, string name, string? layerList)
    {
        var outlook = pipeline.Latest;
        if (outlook.Named(name) is not { } forecast)
        {
            return outlook.NoSuchRegion();
        }

        var layers = layerList == "none" ? [] : layerList?.Split(',') ?? GridView.Layers;
        if (layers.Except(GridView.Layers).Any())
        {
            throw new InvalidInputException($"layers is 'none', or some of {string.Join(',', GridView.Layers)}");
        }

        var grid = layers.Length > 0 ? GridView.Of(forecast, pipeline.Rule, layers) : null;
        return TypedResults.Ok(ForecastView.Summary(forecast, outlook, pipeline) with { Grid = grid });
    }

    private static Results<Ok<IntensityView>, ProblemHttpResult> Intensity(Pipeline pipeline, double latitude, double longitude)
    {
        var place = new GeoPoint(
            Query.InRange("lat", latitude, -90, 90), GeoPoint.WrapLongitude(Query.InRange("lon", longitude, -360, 360)));
        var (outlook, rule, owner) = (pipeline.Latest, pipeline.Rule, pipeline.Settings.Regions.OwnerOf(place));
        if (outlook.Forecasts.FirstOrDefault(x => x.Grid.Region == owner) is not { } forecast
            || forecast.Grid.Cells.IndexOf(place) is not { } cell)
        {
            return TypedResults.Problem(Invariant($"latitude {latitude}, longitude {longitude} is in no region"), statusCode: 404);
        }

        var (chance, usual) = forecast.ChancesWithin(cell, rule.RadiusKm, rule.Magnitude);
        return TypedResults.Ok(new IntensityView(
            ((double)forecast.RatesPerDayPerKm2[cell]).ToSignificant(6),
            ((double)forecast.BackgroundPerDayPerKm2[cell]).ToSignificant(6),
            chance.ToSignificant(4),
            usual.ToSignificant(4),
            Resources.Gazetteer.Describe(place),
            forecast.Grid.Region.Name,
            forecast.Time,
            forecast.Model.Version,
            outlook.CatalogRevision,
            pipeline.Freshness.Stale,
            pipeline.Settings.Exercise));
    }

    private static TownList Towns(Pipeline pipeline, int limit)
    {
        var towns = Resources.Gazetteer
            .Within(GeoBox.Around(pipeline.Settings.Regions.Select(region => region.Bounds)).Expand(100))
            .Take(limit);
        return new TownList(
            [.. towns.Select(x => new TownView(x.Name, x.Place.Latitude, x.Place.Longitude, x.Population))], "GeoNames, CC BY 4.0");
    }
}
