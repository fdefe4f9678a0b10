using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Aftershock.Models.Clusters;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

internal sealed record ModelVersionView(DateTimeOffset StoredAt, ModelView Model);

internal sealed record ModelList(IReadOnlyList<ModelVersionView> Models, string? Next);

internal sealed record ResidualList(IReadOnlyList<CumulativeCount> Counts);

internal sealed record CurvePoint(double Pga, double AnnualRate);

/// <summary>Accelerations are in g, on rock.</summary>
internal sealed record HazardView(string Place, double Pga10In50, double Pga2In50, IReadOnlyList<CurvePoint> Curve, string? Note);

/// <summary>The models' history and checks, and hazard curves. The first to ask for one may wait some seconds.</summary>
internal sealed class AnalysisRoutes(
    CurrentForecasts forecasts,
    ModelRepository modelRepository,
    ClusterModelRefitter clusterModels,
    RegionAnalysisService analyses,
    IOptions<MonitorSettings> options) : IRoutes
{
    /// <summary>An analysis that lacks its data is not the caller's mistake.</summary>
    public static async Task<IResult> ReplyAsync<T>(Task<T> analysis, Func<T, IResult> reply)
    {
        try
        {
            return reply(await analysis);
        }
        catch (InvalidInputException error)
        {
            return Results.Problem(error.Message, statusCode: 404);
        }
    }

    public void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("").ProducesProblem(404);
        group.MapGet("/regions/{name}/models", (HttpRequest request, string name, int? after, int limit = 100) =>
                InRegion(name, region => Task.FromResult(History(request, region, after, limit))))
            .Produces<ModelList>()
            .WithSummary("The region's models, newest first");
        group.MapGet("/regions/{name}/residuals", (string name, CancellationToken requestAborted) => InRegion(name, region =>
                ReplyAsync(analyses.ResidualsAsync(region, requestAborted), counts => Results.Json(new ResidualList(counts)))))
            .Produces<ResidualList>()
            .WithSummary("The earthquakes up to each of some times, against the number that the model in use expects");
        group.MapGet("/regions/{name}/cluster/envelope", (string name, CancellationToken requestAborted) =>
                InRegion(name, x => Envelope(x, requestAborted)))
            .Produces<ClusterAssessment>()
            .WithSummary("The K-function in km², of the earthquakes and of the cluster model, with the range of 39 simulations");
        group.MapGet("/hazard", (double lat, double lon, CancellationToken requestAborted) =>
                Curve(QueryValidation.Place(lat, lon), requestAborted))
            .Produces<HazardView>()
            .WithSummary("The long-term hazard curve at a place");
    }

    private static Task<IResult> NotFound(string why) => Task.FromResult(Results.Problem(why, statusCode: 404));

    private async Task<IResult> InRegion(string name, Func<Region, Task<IResult>> answer) =>
        forecasts.Latest.FindRegion(name) is { } forecast ? await answer(forecast.Grid.Region) : forecasts.Latest.NoSuchRegion();

    private IResult History(HttpRequest request, Region region, int? after, int limit)
    {
        var (models, next) = request.Page(
            limit,
            count => modelRepository.History(region, count, after, (model, time) => new ModelVersionView(time, ModelView.From(model))),
            past => $"{past.Model.Version}");
        return Results.Json(new ModelList(models, next));
    }

    private Task<IResult> Envelope(Region region, CancellationToken requestAborted)
    {
        var state = clusterModels.GetState(region);
        return state.Model is { } model
            ? ReplyAsync(analyses.EnvelopeAsync(region, model, requestAborted), assessment => Results.Json(assessment))
            : NotFound($"there is no cluster model: {state.Note}");
    }

    private Task<IResult> Curve(GeoPoint place, CancellationToken requestAborted) => options.Value.Regions.OwnerOf(place) is { } region
        ? ReplyAsync(analyses.CurveAsync(region, place, requestAborted), x => Results.Json(new HazardView(
            EmbeddedResources.Gazetteer.Describe(place),
            x.Curve.PgaAt(0.1, 50).ToSignificant(3),
            x.Curve.PgaAt(0.02, 50).ToSignificant(3),
            [.. HazardCurve.LevelsG.Zip(x.Curve.PerYear, (pga, rate) => new CurvePoint(pga, rate.ToSignificant(4)))],
            x.Note)))
        : NotFound("that place is in no region");
}
