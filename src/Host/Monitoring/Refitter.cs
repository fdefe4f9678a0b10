using System.Collections.Concurrent;
using System.Diagnostics;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Monitoring;

/// <summary>Knows when a region is due for a refit, and carries one out on a snapshot, while the old model goes on forecasting.</summary>
internal sealed partial class Refitter(Pipeline pipeline, int threads, ILogger logger)
{
    private readonly ConcurrentDictionary<Region, RefitAttempt?> _attempts = new();
    private readonly Dictionary<Region, RefitResult> _previous = [];

    public RefitAttempt? LastAttempt(Region region) => _attempts.GetOrAdd(region, pipeline.Models.LastAttempt);

    public bool IsDue(RegionForecast forecast)
    {
        var observedDays = Periods(forecast.Grid.Region).Sum(period => period.Days);
        if (LastAttempt(forecast.Grid.Region) is not { } last)
        {
            return observedDays > 0;
        }

        // The second test is for a history that arrives late, and the third for a burst.
        return (pipeline.Clock.GetUtcNow() - last.Time).Duration() >= pipeline.Settings.RefitInterval
            || observedDays > (1.2 * last.ObservedDays) + 30
            || Math.Abs(forecast.Events.Count - last.Events) >= pipeline.Settings.RefitBurstEvents;
    }

    /// <summary>Whatever goes wrong is recorded as the attempt's refusal, and leaves the model in use alone.</summary>
    public void Refit(Region region, CancellationToken cancellation)
    {
        // The periods come from the store, so the forecast must have caught up with the store: else they would seem quiet.
        var periods = Periods(region);
        var revision = pipeline.Events.Revision;
        pipeline.WaitUntil(outlook => outlook.CatalogRevision >= revision, cancellation);
        var forecast = Latest(region);
        var own = forecast.Events.Where(quake => pipeline.Settings.Regions.OwnerOf(quake.Epicentre) == region);
        var data = new EtasData(region, forecast.Model.Range, periods, own);
        var attempt = new RefitAttempt(pipeline.Clock.GetUtcNow(), forecast.Events.Count, data.ObservedDays, null);
        try
        {
            attempt = attempt with { Refusal = FitAndSwap(forecast, data, cancellation) };
            pipeline.Models.Record(region, attempt);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            attempt = attempt with { Refusal = error.Message };
        }

        _attempts[region] = attempt;
        if (attempt.Refusal is not null)
        {
            LogRefused(logger, region.Name, attempt.Refusal);
        }
    }

    [LoggerMessage(LogLevel.Information, "Model {Version} of {Region}: {Origin}, {Events} events, {Seconds:F1} s")]
    private static partial void LogSwapped(ILogger logger, int version, string region, ModelOrigin origin, int events, double seconds);

    [LoggerMessage(LogLevel.Warning, "The refit of {Region} was not used: {Reason}")]
    private static partial void LogRefused(ILogger logger, string region, string reason);

    private RegionForecast Latest(Region region) => pipeline.Latest.Forecasts.First(x => x.Grid.Region == region);

    /// <summary>A file of one corner of a region is better than nothing, but not better than a shipped model of all of it.</summary>
    private IReadOnlyList<TimeWindow> Periods(Region region) => Coverage.PeriodsOf(
        pipeline.Catalog.Coverage,
        region.Bounds,
        pipeline.Settings.Range.MinMagnitude,
        leastShare: Latest(region).Model.Origin == ModelOrigin.Starting ? 0.5 : 0);

    private string? FitAndSwap(RegionForecast forecast, EtasData data, CancellationToken cancellation)
    {
        var timer = Stopwatch.StartNew();
        var refit = new Refit { Current = forecast.Model, Previous = _previous.GetValueOrDefault(data.Region), Threads = threads };
        var result = _previous[data.Region] = refit.Run(data, cancellation);
        if (result.Model is { } fitted)
        {
            var model = pipeline.Models.Add(data.Region, fitted, pipeline.Clock.GetUtcNow());
            var forecaster = new RegionForecaster(forecast.Grid, model);
            forecaster.CatchUp(forecast.Events, threads, cancellation);
            pipeline.Prompt(new ModelSwap(forecaster));

            // Until the swap shows, the region still counts as being fitted.
            pipeline.WaitUntil(outlook => outlook.Forecasts.Any(x => ReferenceEquals(x.Model, model)), cancellation);
            LogSwapped(logger, model.Version, data.Region.Name, model.Origin, model.Events, timer.Elapsed.TotalSeconds);
        }

        return result.Refusal;
    }
}
