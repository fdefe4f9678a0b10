using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

internal sealed record PlaceShaking(string Name, double Latitude, double Longitude, IReadOnlyList<ShakingChance> Chances);

/// <summary><c>note</c> says what the forecast lacks, if anything.</summary>
internal sealed record ShakingView(
    DateTimeOffset IssuedAt, double Vs30, bool Stale, bool Exercise, string? Note, IReadOnlyList<PlaceShaking> Places);

/// <summary>Cell values row by row from the south-west; null outside the region.</summary>
internal sealed record ShakingGrid(
    DateTimeOffset IssuedAt,
    int Mmi,
    double HorizonDays,
    double West,
    double South,
    double CellDegrees,
    int Columns,
    int Rows,
    double?[] Probability,
    double?[] UsualProbability);

internal sealed class ShakingRoutes(
    CurrentForecasts forecasts,
    ShakingForecastReader shakingForecasts,
    IOptions<MonitorSettings> options) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/shaking", (double? lat, double? lon, string? town, int limit = 50) =>
                shakingForecasts.WhenReady(shaking =>
                    Places(shaking, FindTowns(lat, lon, town), (int)QueryValidation.InRange("limit", limit, 1, 5000))))
            .Produces<ShakingView>()
            .ProducesProblem(404)
            .ProducesProblem(503)
            .WithSummary(
                "The chance of MMI VI, VII and VIII within a day, a week and a month: "
                + "at lat and lon, in a town, or in the towns most at risk");
        routes.MapGet("/regions/{name}/shaking", (string name, int mmi = 6, double days = 7) =>
                forecasts.Latest.FindRegion(name) is { } forecast
                    ? shakingForecasts.WhenReady(shaking => Results.Json(Grid(shaking, forecast.Grid.Region, mmi, days)))
                    : forecasts.Latest.NoSuchRegion())
            .Produces<ShakingGrid>()
            .ProducesProblem(404)
            .ProducesProblem(503)
            .WithSummary("A map of the chance of one intensity (6, 7 or 8) within 1, 7 or 30 days, beside its long-term value");
    }

    public static CellMap ProbabilityMap(ShakingForecast shaking, Region region, int mmi, double days) =>
        ShakingKernel.Intensities.Contains(mmi) && ShakingForecast.Horizons.Any(horizon => horizon.TotalDays == days)
            ? shaking.Map(region, mmi, TimeSpan.FromDays(days), chance => chance.Probability)
            : throw new InvalidInputException("mmi is 6, 7 or 8, and days is 1, 7 or 30");

    private IEnumerable<Town> FindTowns(double? latitude, double? longitude, string? name)
    {
        var regions = options.Value.Regions;
        if ((latitude ?? longitude) is null)
        {
            return EmbeddedResources.Gazetteer.Within(GeoBox.Around(regions.Select(region => region.Bounds)))
                .Where(town => name is null || town.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Where(town => regions.OwnerOf(town.Place) is not null);
        }

        var place = QueryValidation.Place(
            latitude ?? throw new InvalidInputException("lon needs a lat"),
            longitude ?? throw new InvalidInputException("lat needs a lon"));
        return regions.OwnerOf(place) is null ? [] : [new Town(EmbeddedResources.Gazetteer.Describe(place), place, 0)];
    }

    private IResult Places(ShakingForecast shaking, IEnumerable<Town> towns, int limit)
    {
        List<PlaceShaking> places =
        [
            .. towns.Select(town => new PlaceShaking(town.Name, town.Place.Latitude, town.Place.Longitude, shaking.Field.At(town.Place)))
                .OrderByDescending(place => place.Chances.Max(chance => chance.Probability))
                .Take(limit),
        ];
        var model = shakingForecasts.Latest!.Model;
        var note = model.Tectonics is (null, null)
            ? "without the trenches layer or a slab model, every source is crustal, up to M7.8"
            : null;
        return places.Count > 0
            ? Results.Json(new ShakingView(
                shaking.Time, model.Kernel.Method.Vs30, forecasts.Latest.Stale, options.Value.Exercise, note, places))
            : Results.Problem("no such place lies in a region", statusCode: 404);
    }

    private static ShakingGrid Grid(ShakingForecast shaking, Region region, int mmi, double days)
    {
        var now = ProbabilityMap(shaking, region, mmi, days);
        var usual = shaking.Map(region, mmi, TimeSpan.FromDays(days), chance => chance.UsualProbability);
        var cells = now.Cells;
        return new ShakingGrid(
            shaking.Time,
            mmi,
            days,
            cells.Bounds.West,
            cells.Bounds.South,
            1.0 / cells.CellsPerDegree,
            cells.Columns,
            cells.Rows,
            Values(now),
            Values(usual));

        static double?[] Values(CellMap map) => [.. map.Values.Select(value => double.IsFinite(value) ? value : (double?)null)];
    }
}
