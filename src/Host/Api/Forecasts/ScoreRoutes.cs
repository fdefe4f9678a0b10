using Aftershock.Host.Forecasting;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Aftershock.Host.Api;

/// <summary>
/// A forecast as it was issued, beside what the catalogue now holds. It is <c>complete</c> once a source covers all its period.
/// </summary>
internal sealed record IssuedView(
    DateTimeOffset From,
    DateTimeOffset To,
    int ModelVersion,
    long CatalogRevision,
    double Expected,
    int Low,
    int High,
    int Observed,
    bool Complete);

/// <summary>The totals are over the complete forecasts.</summary>
internal sealed record ScoreView(
    string Region, int Scored, double Expected, int Observed, int WithinRange, IReadOnlyList<IssuedView> Forecasts);

internal sealed class ScoreRoutes(CurrentForecasts forecasts, FitDataProvider fitData, IssuedForecastRepository issuedRepository) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes) =>
        routes.MapGet("/regions/{name}/score", Results<Ok<ScoreView>, ProblemHttpResult> (string name, int days = 365) =>
                forecasts.Confirmed.FindRegion(name) is { } forecast
                    ? TypedResults.Ok(Score(forecast, (int)QueryValidation.InRange("days", days, 1, 36_500)))
                    : forecasts.Latest.NoSuchRegion())
            .ProducesProblem(404)
            .WithSummary("The daily forecasts that were issued, with expected against observed counts");

    private ScoreView Score(RegionForecast forecast, int days)
    {
        var region = forecast.Grid.Region;
        var covered = fitData.CompletePeriods(region);
        var issued = issuedRepository.Latest(region, days);
        var events = forecast.Events.Reverse()
            .TakeWhile(quake => issued.Count > 0 && quake.Time >= issued[0].Period.From)
            .Where(quake => forecast.Model.Range.Includes(quake) && region.Contains(quake.Epicentre))
            .ToList();
        List<IssuedView> views = [.. issued.Select(x => new IssuedView(
            x.Period.From,
            x.Period.To,
            x.ModelVersion,
            x.CatalogRevision,
            x.Expected.ToSignificant(6),
            x.Low,
            x.High,
            Observed(x.Period),
            x.Period.Except(covered).Count == 0))];
        var complete = views.FindAll(x => x.Complete);
        var withinRange = complete.Count(x => x.Observed >= x.Low && x.Observed <= x.High);
        return new ScoreView(region.Name, complete.Count, complete.Sum(x => x.Expected), complete.Sum(x => x.Observed), withinRange, views);

        // An event at the very start was known to the forecast.
        int Observed(TimeWindow period) => events.Count(quake => quake.Time > period.From && quake.Time <= period.To);
    }
}
