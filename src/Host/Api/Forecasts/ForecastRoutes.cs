using System.Text;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Options;
using static System.FormattableString;

namespace Aftershock.Host.Api;

/// <summary>
/// <c>bounds</c> is west, south, east, north. <c>outline</c> is closed rings of longitude and latitude; holes run clockwise.
/// </summary>
internal sealed record RegionView(string Name, double[] Bounds, double[][][] Outline, double AreaKm2, ModelView Model, double MinMagnitude)
{
    public static RegionView From(RegionForecast forecast)
    {
        var region = forecast.Grid.Region;
        var box = forecast.Grid.Region.Bounds;
        double[][][] rings =
            [.. region.Rings.Select(ring => ring.Append(ring[0]).Select(p => new[] { p.Longitude, p.Latitude }).ToArray())];
        return new RegionView(
            region.Name,
            [box.West, box.South, box.East, box.North],
            rings,
            Math.Round(forecast.Grid.AreaKm2),
            ModelView.From(forecast.Model),
            forecast.Model.Range.MinMagnitude);
    }
}

internal sealed record RuleView(double Magnitude, double RadiusKm, double HorizonHours);

/// <summary><c>rule</c> is the question that the default alert rule asks.</summary>
internal sealed record RegionList(IReadOnlyList<RegionView> Regions, RuleView Rule);

/// <summary>Rates are of modelled events, as the cell's mean. The probabilities are the alert rule's, at the cell's centre.</summary>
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

internal sealed class ForecastRoutes(
    CurrentForecasts forecasts,
    DataFreshnessProvider freshness,
    AlertService alerts,
    ForecastViewFactory viewFactory,
    IOptions<MonitorSettings> options) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/regions", ListRegions).WithSummary("The regions, with their models");
        routes.MapGet("/regions/{name}/forecast", (string name, string? layers) => Forecast(name, layers))
            .ProducesProblem(404)
            .WithSummary("The current forecast. 'layers' lists those of the grid: expected, probability, ratePerDayPerKm2, or none");
        routes.MapGet("/intensity", (double lat, double lon) => Intensity(lat, lon))
            .ProducesProblem(400)
            .ProducesProblem(404)
            .WithSummary("The present rate of earthquakes at a place");
        routes.MapGet("/towns", (string? search, int limit = 500) => Towns(search, (int)QueryValidation.InRange("limit", limit, 1, 20_000)))
            .WithSummary("The largest towns in and near the regions, or those whose name holds 'search'");
    }

    private RegionList ListRegions()
    {
        var rule = alerts.Policy.Settings.Rule;
        return new RegionList(
            [.. forecasts.Latest.Forecasts.Select(RegionView.From)], new RuleView(rule.Magnitude, rule.RadiusKm, rule.Horizon.TotalHours));
    }

    private Results<Ok<ForecastView>, ProblemHttpResult> Forecast(string name, string? layerList)
    {
        var outlook = forecasts.Latest;
        if (outlook.FindRegion(name) is not { } forecast)
        {
            return outlook.NoSuchRegion();
        }

        var layers = layerList == "none" ? [] : layerList?.Split(',') ?? GridView.Layers;
        if (layers.Except(GridView.Layers).Any())
        {
            throw new InvalidInputException($"layers is 'none', or some of {string.Join(',', GridView.Layers)}");
        }

        var grid = layers.Length > 0 ? GridView.From(forecast, alerts.Policy.Settings.Rule, layers) : null;
        return TypedResults.Ok(viewFactory.CreateSummary(forecast, outlook) with { Grid = grid });
    }

    private Results<Ok<IntensityView>, ProblemHttpResult> Intensity(double latitude, double longitude)
    {
        var place = QueryValidation.Place(latitude, longitude);
        var outlook = forecasts.Latest;
        var rule = alerts.Policy.Settings.Rule;
        var owner = options.Value.Regions.OwnerOf(place);
        if (outlook.Forecasts.FirstOrDefault(x => x.Grid.Region == owner) is not { } forecast
            || forecast.Grid.Cells.IndexOf(place) is not { } cell)
        {
            return TypedResults.Problem(Invariant($"latitude {latitude}, longitude {longitude} is in no region"), statusCode: 404);
        }

        var (probability, usual) = forecast.ChancesWithin(cell, rule.RadiusKm, rule.Magnitude);
        return TypedResults.Ok(new IntensityView(
            ((double)forecast.RatesPerDayPerKm2[cell]).ToSignificant(6),
            ((double)forecast.BackgroundPerDayPerKm2[cell]).ToSignificant(6),
            probability.ToSignificant(4),
            usual.ToSignificant(4),
            EmbeddedResources.Gazetteer.Describe(place),
            forecast.Grid.Region.Name,
            forecast.Time,
            forecast.Model.Version,
            outlook.CatalogRevision,
            freshness.Current.Stale,
            options.Value.Exercise));
    }

    /// <summary>So that "banda aceh" finds "Banda Aceh", and "concepcion" finds "Concepción".</summary>
    private static string Letters(string name) =>
        string.Concat(name.SelectMany(Unaccented).Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static string Unaccented(char letter) => char.IsLetter(letter) ? $"{letter}".Normalize(NormalizationForm.FormD) : $"{letter}";

    private TownList Towns(string? search, int limit)
    {
        var wanted = Letters(search ?? "");
        var towns = EmbeddedResources.Gazetteer
            .Within(GeoBox.Around(options.Value.Regions.Select(region => region.Bounds)).Expand(100))
            .Where(town => wanted.Length == 0 || Letters(town.Name).Contains(wanted, StringComparison.Ordinal))
            .OrderByDescending(town => wanted.Length > 0 && Letters(town.Name).StartsWith(wanted, StringComparison.Ordinal))
            .Take(limit);
        return new TownList(
            [.. towns.Select(x => new TownView(x.Name, x.Place.Latitude, x.Place.Longitude, x.Population))], "GeoNames, CC BY 4.0");
    }
}
