using Aftershock.Alerting.Messages;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Simulation;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>A mainshock, and the modelled aftershocks in its zone, which reaches <c>radiusKm</c> at most. <c>id</c> is its own.</summary>
internal sealed record SequenceSummary(
    string Id,
    string Region,
    DateTimeOffset Time,
    double Latitude,
    double Longitude,
    double? DepthKm,
    double Magnitude,
    string Place,
    double RadiusKm,
    int Aftershocks)
{
    public static SequenceSummary From(RegionForecast basis, ForecastArea area)
    {
        var x = area.Mainshock!;
        var radiusKm = Math.Round(area.Circle!.Value.RadiusKm);
        var place = EmbeddedResources.Gazetteer.Describe(x.Epicentre);
        var count = SequenceCourse.Aftershocks(basis, area).Count();
        var (latitude, longitude) = x.Epicentre;
        return new(x.Id, area.Region.Name, x.Time, latitude, longitude, x.DepthKm, x.Magnitude, place, radiusKm, count);
    }
}

internal sealed record SequenceList(IReadOnlyList<SequenceSummary> Sequences);

internal sealed record SequenceEvent(DateTimeOffset Time, double Latitude, double Longitude, double Magnitude);

internal sealed record SequenceView(
    SequenceSummary Sequence, IReadOnlyList<SequenceEvent> Events, IReadOnlyList<SequenceStretch> Course, FullForecastView Forecast)
{
    /// <summary>The alerts, open or ended, that have peaked in or near its area since the mainshock.</summary>
    public IReadOnlyList<string> AlertIds { get; init; } = [];
}

internal sealed class SequenceRoutes(
    CurrentForecasts forecasts,
    DataFreshnessProvider freshness,
    AlertRepository messageRepository,
    IOptions<MonitorSettings> options,
    [FromKeyedServices(ServiceKeys.Sequences)] BackgroundResultCache results) : IRoutes
{
    private const double ListedForDays = 30;
    private const double MinSeparationKm = 100;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/sequences", List)
            .CacheOutput(OutputCacheSetup.UntilForecastChanges)
            .WithSummary("The mainshocks of the past 30 days, the largest first");
        routes.MapGet("/sequences/{id}", GetAsync)
            .Produces<SequenceView>()
            .ProducesProblem(404)
            .WithSummary("The sequence after any modelled event: its earthquakes, observed against forecast counts, chances and alerts");
    }

    /// <summary>Those a whole magnitude above the threshold, but none that came in the area of a larger one.</summary>
    private SequenceList List()
    {
        var candidates = forecasts.Latest.Forecasts.SelectMany(basis => basis.Events.Reverse()
            .TakeWhile(quake => (basis.Time - quake.Time).TotalDays <= ListedForDays)
            .Where(quake => quake.Magnitude >= basis.Model.Range.MinMagnitude + 1 && Owns(basis, quake))
            .Select(quake => (Basis: basis, Quake: quake)));
        var chosen = new List<SequenceSummary>();
        foreach (var (basis, quake) in candidates.OrderByDescending(x => x.Quake.Magnitude).ThenBy(x => x.Quake.Time))
        {
            if (chosen.TrueForAll(x => quake.Epicentre.DistanceKm(new(x.Latitude, x.Longitude)) > x.RadiusKm + MinSeparationKm))
            {
                chosen.Add(SequenceSummary.From(basis, ForecastArea.Sequence(basis, quake.Id)));
            }
        }

        return new SequenceList(chosen);
    }

    private bool Owns(RegionForecast basis, Earthquake quake) => options.Value.Regions.OwnerOf(quake.Epicentre) == basis.Grid.Region;

    private async Task<IResult> GetAsync(string id, CancellationToken requestAborted)
    {
        // An earthquake just outside every region can still raise an alert inside one.
        var holders = forecasts.Latest.Forecasts
            .Select(basis => (Basis: basis, Quake: basis.Events.Reverse().FirstOrDefault(x => x.Id == id)));
        if (holders.Where(x => x.Quake is not null).OrderByDescending(x => Owns(x.Basis, x.Quake!)).FirstOrDefault().Basis is not { } seen)
        {
            return Results.Problem("there is no such modelled earthquake; it may have been withdrawn", statusCode: 404);
        }

        var basisKey = (seen.Surroundings, seen.Model.Version, seen.Time.UtcTicks / TimeSpan.TicksPerMinute);
        var view = await results.GetAsync(
            id, basisKey, stop => CreateView(forecasts.LatestFor(seen.Grid.Region), id, stop), requestAborted);
        var centre = ForecastArea.Sequence(seen, id).Circle!.Value.Centre;
        var reachKm = view.Sequence.RadiusKm + MinSeparationKm;
        var nearby = messageRepository.LatestSince<AlertMessage>("alert", view.Sequence.Time)
            .Where(x => centre.DistanceKm(new(x.Latitude, x.Longitude)) <= reachKm)
            .OrderByDescending(x => x.IssuedAt);
        return Results.Json(view with { AlertIds = [.. nearby.Select(x => x.AlertId)] });
    }

    private SequenceView CreateView(RegionForecast basis, string id, CancellationToken stop)
    {
        var area = ForecastArea.Sequence(basis, id);
        var completeUntil = freshness.Current.CompleteUntil;
        var simulation = new SimulationOptions { MostEvents = 1_000_000, Threads = 1, HeardUntil = completeUntil };
        var forecast = FullForecast.Of(basis, area, FullForecast.UsualHorizons.SkipLast(1), simulation, stop);
        var events = SequenceCourse.Aftershocks(basis, area).Reverse();
        return new SequenceView(
            SequenceSummary.From(basis, area),
            [.. events.Select(x => new SequenceEvent(x.Time, x.Epicentre.Latitude, x.Epicentre.Longitude, x.Magnitude))],
            SequenceCourse.Of(basis, area, simulation with { Simulations = 1000 }, stop),
            FullForecastView.From(forecast) with
            {
                CatalogRevision = forecasts.Latest.CatalogRevision,
                Stale = completeUntil is not null,
                Exercise = options.Value.Exercise,
            });
    }
}
