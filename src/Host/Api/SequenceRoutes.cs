using Aftershock.Alerting.Messages;
using Aftershock.Host.Common;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Settings;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Api;

/// <summary>A mainshock, and its modelled aftershocks within <c>radiusKm</c> in its region. <c>id</c> is the mainshock's.</summary>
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
    public static SequenceSummary Of(RegionForecast basis, ForecastArea area)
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

internal sealed class SequenceRoutes(MonitorPipeline pipeline, BackgroundResultCache workshop)
{
    private const double ListedForDays = 30;
    private const double LeastSeparationKm = 100;

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/sequences", List).Shared().WithSummary("The mainshocks of the past 30 days, the largest first");
        api.MapGet("/sequences/{id}", OneAsync)
            .Produces<SequenceView>()
            .ProducesProblem(404)
            .WithSummary("The sequence after any modelled event: its earthquakes, observed against forecast counts, chances and alerts");
    }

    /// <summary>Those a whole magnitude above the threshold, but none that came in the area of a larger one.</summary>
    private SequenceList List()
    {
        var candidates = pipeline.Latest.Forecasts.SelectMany(basis => basis.Events.Reverse()
            .TakeWhile(quake => (basis.Time - quake.Time).TotalDays <= ListedForDays)
            .Where(quake => quake.Magnitude >= basis.Model.Range.MinMagnitude + 1 && Owns(basis, quake))
            .Select(quake => (Basis: basis, Quake: quake)));
        var chosen = new List<SequenceSummary>();
        foreach (var (basis, quake) in candidates.OrderByDescending(x => x.Quake.Magnitude).ThenBy(x => x.Quake.Time))
        {
            if (chosen.TrueForAll(x => quake.Epicentre.DistanceKm(new(x.Latitude, x.Longitude)) > x.RadiusKm + LeastSeparationKm))
            {
                chosen.Add(SequenceSummary.Of(basis, ForecastArea.Sequence(basis, quake.Id)));
            }
        }

        return new SequenceList(chosen);
    }

    private bool Owns(RegionForecast basis, Earthquake quake) => pipeline.Settings.Regions.OwnerOf(quake.Epicentre) == basis.Grid.Region;

    private async Task<IResult> OneAsync(string id, CancellationToken gone)
    {
        // An earthquake just outside every region can still raise an alert inside one.
        var holders = pipeline.Latest.Forecasts
            .Select(basis => (Basis: basis, Quake: basis.Events.Reverse().FirstOrDefault(x => x.Id == id)));
        if (holders.Where(x => x.Quake is not null).OrderByDescending(x => Owns(x.Basis, x.Quake!)).FirstOrDefault().Basis is not { } seen)
        {
            return Results.Problem("there is no such modelled earthquake; it may have been withdrawn", statusCode: 404);
        }

        var basisKey = (seen.Surroundings, seen.Model.Version, seen.Time.UtcTicks / TimeSpan.TicksPerMinute);
        var view = await workshop.GetAsync(id, basisKey, stop => Study(pipeline.ForecastOf(seen.Grid.Region), id, stop), gone);
        var centre = ForecastArea.Sequence(seen, id).Circle!.Value.Centre;
        var reachKm = view.Sequence.RadiusKm + LeastSeparationKm;
        var alerts = pipeline.Alerts.Messages.LatestSince<AlertMessage>("alert", view.Sequence.Time)
            .Where(x => centre.DistanceKm(new(x.Latitude, x.Longitude)) <= reachKm)
            .OrderByDescending(x => x.IssuedAt);
        return Results.Json(view with { AlertIds = [.. alerts.Select(x => x.AlertId)] });
    }

    private SequenceView Study(RegionForecast basis, string id, CancellationToken stop)
    {
        var area = ForecastArea.Sequence(basis, id);
        var options = new SimulationOptions { MostEvents = 1_000_000, Threads = 1, HeardUntil = pipeline.Freshness.HeardUntil };
        var forecast = FullForecast.Of(basis, area, FullForecast.UsualHorizons.SkipLast(1), options, stop);
        var events = SequenceCourse.Aftershocks(basis, area).Reverse();
        return new SequenceView(
            SequenceSummary.Of(basis, area),
            [.. events.Select(x => new SequenceEvent(x.Time, x.Epicentre.Latitude, x.Epicentre.Longitude, x.Magnitude))],
            SequenceCourse.Of(basis, area, options with { Simulations = 1000 }, stop),
            FullForecastView.Of(forecast) with
            {
                CatalogRevision = pipeline.Latest.CatalogRevision,
                Stale = options.HeardUntil is not null,
                Exercise = pipeline.Settings.Exercise,
            });
    }
}
