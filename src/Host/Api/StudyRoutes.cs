using Aftershock.Host.Common;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Clusters;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Api;

internal sealed record ModelVersionView(DateTimeOffset StoredAt, ModelView Model);

internal sealed record ModelList(IReadOnlyList<ModelVersionView> Models, string? Next);

internal sealed record ResidualList(IReadOnlyList<CumulativeCount> Counts);

internal sealed record CurvePoint(double Pga, double AnnualRate);

/// <summary>Accelerations are in g, on rock.</summary>
internal sealed record HazardView(string Place, double Pga10In50, double Pga2In50, IReadOnlyList<CurvePoint> Curve, string? Note);

/// <summary>The models' history and checks, and hazard curves. The first to ask for one may wait some seconds.</summary>
internal sealed class StudyRoutes(IMonitor monitor, RegionAnalysisService studies)
{
    /// <summary>A study that lacks its data is not the caller's mistake.</summary>
    public static async Task<IResult> AnswerAsync<T>(Task<T> study, Func<T, IResult> reply)
    {
        try
        {
            return reply(await study);
        }
        catch (InvalidInputException lack)
        {
            return Results.Problem(lack.Message, statusCode: 404);
        }
    }

    public void Map(IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("").ProducesProblem(404);
        group.MapGet("/regions/{name}/models", (HttpRequest request, string name, int? after, int limit = 100) =>
                InRegion(name, region => Task.FromResult(History(request, region, after, limit))))
            .Produces<ModelList>()
            .WithSummary("The region's models, newest first");
        group.MapGet("/regions/{name}/residuals", (string name, CancellationToken gone) => InRegion(name, region =>
                AnswerAsync(studies.ResidualsAsync(region, gone), counts => Results.Json(new ResidualList(counts)))))
            .Produces<ResidualList>()
            .WithSummary("The earthquakes up to each of some times, against the number that the model in use expects");
        group.MapGet("/regions/{name}/cluster/envelope", (string name, CancellationToken gone) => InRegion(name, x => Envelope(x, gone)))
            .Produces<ClusterAssessment>()
            .WithSummary("The K-function in km², of the earthquakes and of the cluster model, with the range of 39 simulations");
        group.MapGet("/hazard", (double lat, double lon, CancellationToken gone) => Curve(QueryValidation.Place(lat, lon), gone))
            .Produces<HazardView>()
            .WithSummary("The long-term hazard curve at a place");
    }

    private static Task<IResult> NotFound(string why) => Task.FromResult(Results.Problem(why, statusCode: 404));

    private async Task<IResult> InRegion(string name, Func<Region, Task<IResult>> answer) =>
        monitor.Pipeline.Latest.Named(name) is { } forecast ? await answer(forecast.Grid.Region) : monitor.Pipeline.Latest.NoSuchRegion();

    private IResult History(HttpRequest request, Region region, int? after, int limit)
    {
        var (models, next) = request.Page(
            limit,
            most => monitor.Pipeline.Models.History(region, most, after, (model, time) => new ModelVersionView(time, ModelView.Of(model))),
            past => $"{past.Model.Version}");
        return Results.Json(new ModelList(models, next));
    }

    private Task<IResult> Envelope(Region region, CancellationToken gone) => monitor.Clusters.State(region) is var state
        && state.Model is { } model
            ? AnswerAsync(studies.EnvelopeAsync(region, model, gone), assessment => Results.Json(assessment))
            : NotFound($"there is no cluster model: {state.Note}");

    private Task<IResult> Curve(GeoPoint place, CancellationToken gone) => monitor.Pipeline.Settings.Regions.OwnerOf(place) is { } region
        ? AnswerAsync(studies.CurveAsync(region, place, gone), x => Results.Json(new HazardView(
            EmbeddedResources.Gazetteer.Describe(place),
            x.Curve.PgaAt(0.1, 50).ToSignificant(3),
            x.Curve.PgaAt(0.02, 50).ToSignificant(3),
            [.. HazardCurve.LevelsG.Zip(x.Curve.PerYear, (pga, rate) => new CurvePoint(pga, rate.ToSignificant(4)))],
            x.Note)))
        : NotFound("that place is in no region");
}
