using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using Microsoft.Extensions.Options;
using static System.FormattableString;

namespace Aftershock.Host.Api;

internal sealed record PlaceChance(double Magnitude, double HorizonDays, double Probability, double UsualProbability);

/// <summary>The probabilities are of one or more earthquakes within <c>radiusKm</c>. <c>shaking</c> is empty until it is ready.</summary>
internal sealed record PlaceView(
    string Place,
    string Region,
    DateTimeOffset IssuedAt,
    double RadiusKm,
    IReadOnlyList<PlaceChance> Chances,
    IReadOnlyList<ShakingChance> Shaking,
    bool Stale,
    bool Exercise);

/// <summary>Every layer of the map in one shape, and all that is forecast for one place.</summary>
internal sealed class MapRoutes(
    CurrentForecasts forecasts,
    ForecastEngine engine,
    DataFreshnessProvider freshness,
    AlertService alerts,
    ClusterModelRefitter clusterModels,
    RegionAnalysisService analyses,
    ShakingForecastReader shakingForecasts,
    IOptions<MonitorSettings> options) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/regions/{name}/map", (
                string name, string? layer, double? magnitude, double? days, int? mmi, string? format, CancellationToken requestAborted) =>
                MapAsync(
                    name, new(JsonConventions.ParseLabel<MapLayer>(layer ?? "probability"), magnitude, days, mmi), format, requestAborted))
            .CacheOutput(OutputCacheSetup.UntilForecastChanges)
            .Produces<MapView>()
            .ProducesProblem(400)
            .ProducesProblem(404)
            .ProducesProblem(503)
            .WithSummary("A layer: probability, ratio, background, clustering, long-term, shaking or hazard. format=geojson gives squares");
        routes.MapGet("/place", (double lat, double lon) => Place(QueryValidation.Place(lat, lon)))
            .CacheOutput(OutputCacheSetup.UntilForecastChanges)
            .Produces<PlaceView>()
            .ProducesProblem(404)
            .WithSummary("The chances of earthquakes and of shaking at a place within a day, a week and a month, beside the usual ones");
    }

    private async Task<IResult> MapAsync(string name, MapQuery query, string? format, CancellationToken requestAborted)
    {
        if (format is not (null or "json" or "geojson"))
        {
            throw new InvalidInputException("format is json or geojson");
        }

        if (forecasts.Latest.FindRegion(name)?.Grid.Region is not { } region)
        {
            return forecasts.Latest.NoSuchRegion();
        }

        return query.Layer switch
        {
            MapLayer.Hazard => await AnalysisRoutes.ReplyAsync(analyses.HazardAsync(region, requestAborted), hazard => Reply(
                MapView.From(hazard.Map) with { Meaning = "PGA on rock in g, with a 10 percent chance in 50 years", Note = hazard.Note })),
            MapLayer.Shaking => shakingForecasts.WhenReady(shaking => Reply(Shaking(shaking, region, query))),
            MapLayer.LongTerm => LongTerm(clusterModels.GetState(region), Reply),
            _ => Reply(Forecast(region, query)),
        };

        IResult Reply(MapView map) =>
            format == "geojson" ? Results.Json(map.ToGeoJson(), contentType: EventRoutes.GeoJson) : Results.Json(map);
    }

    private static IResult LongTerm(ClusterModelState state, Func<MapView, IResult> reply) => state.Model is { Grid: var grid } model
        ? reply(new MapView(grid.West, grid.South, grid.CellDegrees, grid.Columns, grid.Rows, grid.RatePerDayPerKm2)
        {
            Meaning = "The cluster model's modelled earthquakes per day and km²",
            IssuedAt = model.FittedAt,
        })
        : Results.Problem($"there is no cluster model: {state.Note}", statusCode: 404);

    private static MapView Shaking(ShakingForecast shaking, Region region, MapQuery query)
    {
        var mmi = query.Mmi ?? 6;
        var days = query.Days ?? 7;
        return MapView.From(ShakingRoutes.ProbabilityMap(shaking, region, mmi, days)) with
        {
            Meaning = Invariant($"The chance of MMI {mmi} or more within {days} days"),
            IssuedAt = shaking.Time,
        };
    }

    private MapView Forecast(Region region, MapQuery query)
    {
        var rule = alerts.Policy.Settings.Rule;
        var minMagnitude = options.Value.Range.MinMagnitude;
        var horizon = query.Days switch
        {
            null => rule.Horizon,
            1 or 7 or 30 => TimeSpan.FromDays(query.Days.Value),
            _ => throw new InvalidInputException("days is 1, 7 or 30"),
        };
        var magnitude = query.Magnitude is { } asked
            ? Math.Round(QueryValidation.InRange("magnitude", asked, minMagnitude, 9), 2)
            : rule.Magnitude;
        var x = engine.GetForecasts(region, [horizon])[0];
        var km = rule.RadiusKm;
        var scope = Invariant($"within {km} km in {horizon.TotalHours} hours");
        return query.Layer switch
        {
            MapLayer.Probability => Layer(
                Invariant($"The chance of M{magnitude} or more {scope}"), i => RegionForecast.Chance(x.LeadingWithin(km, magnitude)[i])),
            MapLayer.Ratio => Layer($"Expected earthquakes {scope}, over the usual", i => x.ExpectedWithin(km)[i] / x.UsualWithin(i, km)),
            MapLayer.Background => Layer("Modelled background earthquakes per day and km²", i => x.BackgroundPerDayPerKm2[i]),
            _ => Layer("The triggered share of the present rate", i => 1 - (x.BackgroundPerDayPerKm2[i] / x.RatesPerDayPerKm2[i])),
        };

        MapView Layer(string meaning, Func<int, double> value) => MapView.From(x, value) with { Meaning = meaning };
    }

    private IResult Place(GeoPoint place)
    {
        if (options.Value.Regions.OwnerOf(place) is not { } region)
        {
            return Results.Problem("that place is in no region", statusCode: 404);
        }

        var rule = alerts.Policy.Settings.Rule;
        var byHorizon = engine.GetForecasts(region, ShakingForecast.Horizons);
        var chances = Enumerable.Range(0, 3).SelectMany(step => byHorizon.Select(x =>
        {
            var (now, usual) = x.ChancesWithin(x.Grid.Cells.IndexOf(place)!.Value, rule.RadiusKm, rule.Magnitude + step);
            return new PlaceChance(rule.Magnitude + step, x.Horizon.TotalDays, now.ToSignificant(4), usual.ToSignificant(4));
        }));
        return Results.Json(new PlaceView(
            EmbeddedResources.Gazetteer.Describe(place),
            region.Name,
            byHorizon[0].Time,
            rule.RadiusKm,
            [.. chances],
            shakingForecasts.Latest?.Forecast?.Field.At(place) ?? [],
            freshness.Current.Stale,
            options.Value.Exercise));
    }

    private sealed record MapQuery(MapLayer Layer, double? Magnitude, double? Days, int? Mmi);
}
