using Aftershock.Host.Common;
using Aftershock.Host.Hosting;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using static System.FormattableString;

namespace Aftershock.Host.Api;

internal sealed record PlaceChance(double Magnitude, double HorizonDays, double Probability, double UsualProbability);

/// <summary>The chances are of one or more earthquakes within <c>radiusKm</c>. <c>shaking</c> is empty until it is ready.</summary>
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
internal sealed class MapRoutes(IMonitor monitor, RegionAnalysisService studies)
{
    private MonitorPipeline Pipeline => monitor.Pipeline;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/regions/{name}/map", (
                string name, string? layer, double? magnitude, double? days, int? mmi, string? format, CancellationToken gone) =>
                MapAsync(name, new(JsonConventions.ParseLabel<MapLayer>(layer ?? "probability"), magnitude, days, mmi), format, gone))
            .Shared()
            .Produces<MapView>()
            .ProducesProblem(400)
            .ProducesProblem(404)
            .ProducesProblem(503)
            .WithSummary("A layer: probability, ratio, background, clustering, long-term, shaking or hazard. format=geojson gives squares");
        api.MapGet("/place", (double lat, double lon) => Place(QueryValidation.Place(lat, lon)))
            .Shared()
            .Produces<PlaceView>()
            .ProducesProblem(404)
            .WithSummary("The chances of earthquakes and of shaking at a place within a day, a week and a month, beside the usual ones");
    }

    private async Task<IResult> MapAsync(string name, Question question, string? format, CancellationToken gone)
    {
        var asSquares = format is null or "json" or "geojson"
            ? format == "geojson"
            : throw new InvalidInputException("format is json or geojson");
        return Pipeline.Latest.Named(name)?.Grid.Region is not { } region ? Pipeline.Latest.NoSuchRegion() : question.Layer switch
        {
            MapLayer.Hazard => await StudyRoutes.AnswerAsync(studies.HazardAsync(region, gone), hazard => Reply(
                MapView.Of(hazard.Map) with { Meaning = "PGA on rock in g, with a 10 percent chance in 50 years", Note = hazard.Note })),
            MapLayer.Shaking => ShakingRoutes.WhenReady(monitor, shaking => Reply(Shaking(shaking, region, question))),
            MapLayer.LongTerm => monitor.Clusters.State(region) is var state && state.Model is { Grid: var x } model
                ? Reply(new MapView(x.West, x.South, x.CellDegrees, x.Columns, x.Rows, x.RatePerDayPerKm2)
                {
                    Meaning = "The cluster model's modelled earthquakes per day and km²",
                    IssuedAt = model.FittedAt,
                })
                : Results.Problem($"there is no cluster model: {state.Note}", statusCode: 404),
            _ => Reply(Forecast(region, question)),
        };

        IResult Reply(MapView map) => asSquares ? Results.Json(map.ToGeoJson(), contentType: EventRoutes.GeoJson) : Results.Json(map);
    }

    private static MapView Shaking(ShakingForecast shaking, Region region, Question question)
    {
        var mmi = question.Mmi ?? 6;
        var days = question.Days ?? 7;
        return MapView.Of(ShakingRoutes.Map(shaking, region, mmi, days)) with
        {
            Meaning = Invariant($"The chance of MMI {mmi} or more within {days} days"),
            IssuedAt = shaking.Time,
        };
    }

    private MapView Forecast(Region region, Question question)
    {
        var rule = Pipeline.Rule;
        var least = Pipeline.Settings.Range.MinMagnitude;
        var horizon = question.Days is not { } days ? rule.Horizon
            : days is 1 or 7 or 30 ? TimeSpan.FromDays(days)
            : throw new InvalidInputException("days is 1, 7 or 30");
        var magnitude = question.Magnitude is { } asked ? Math.Round(QueryValidation.InRange("magnitude", asked, least, 9), 2) : rule.Magnitude;
        var x = Pipeline.ForecastsOf(region, [horizon])[0];
        var km = rule.RadiusKm;
        var scope = Invariant($"within {km} km in {horizon.TotalHours} hours");
        return question.Layer switch
        {
            MapLayer.Probability => Layer(
                Invariant($"The chance of M{magnitude} or more {scope}"), i => RegionForecast.Chance(x.LeadingWithin(km, magnitude)[i])),
            MapLayer.Ratio => Layer($"Expected earthquakes {scope}, over the usual", i => x.ExpectedWithin(km)[i] / x.UsualWithin(i, km)),
            MapLayer.Background => Layer("Modelled background earthquakes per day and km²", i => x.BackgroundPerDayPerKm2[i]),
            _ => Layer("The triggered share of the present rate", i => 1 - (x.BackgroundPerDayPerKm2[i] / x.RatesPerDayPerKm2[i])),
        };

        MapView Layer(string meaning, Func<int, double> value) => MapView.Of(x, value) with { Meaning = meaning };
    }

    private IResult Place(GeoPoint place)
    {
        if (Pipeline.Settings.Regions.OwnerOf(place) is not { } region)
        {
            return Results.Problem("that place is in no region", statusCode: 404);
        }

        var rule = Pipeline.Rule;
        var forecasts = Pipeline.ForecastsOf(region, ShakingForecast.Horizons);
        var chances = Enumerable.Range(0, 3).SelectMany(step => forecasts.Select(x =>
        {
            var (now, usual) = x.ChancesWithin(x.Grid.Cells.IndexOf(place)!.Value, rule.RadiusKm, rule.Magnitude + step);
            return new PlaceChance(rule.Magnitude + step, x.Horizon.TotalDays, now.ToSignificant(4), usual.ToSignificant(4));
        }));
        return Results.Json(new PlaceView(
            EmbeddedResources.Gazetteer.Describe(place),
            region.Name,
            forecasts[0].Time,
            rule.RadiusKm,
            [.. chances],
            monitor.Shaking?.Latest?.Forecast?.Field.At(place) ?? [],
            Pipeline.Freshness.Stale,
            Pipeline.Settings.Exercise));
    }

    private sealed record Question(MapLayer Layer, double? Magnitude, double? Days, int? Mmi);
}
