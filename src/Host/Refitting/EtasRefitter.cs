using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using Aftershock.Alerting;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Storage;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Refitting;

/// <summary>Knows when a region is due for a refit, and carries one out on a snapshot, while the old model goes on forecasting.</summary>
internal sealed partial class EtasRefitter(MonitorPipeline pipeline, int threads, ILogger logger) : IRefitter
{
    // Read at once, since the status needs them even if the store fails.
    private readonly ConcurrentDictionary<Region, RefitAttempt?> _attempts =
        new(pipeline.Settings.Regions.ToDictionary(region => region, pipeline.Models.LastAttempt));

    private readonly Dictionary<Region, RefitResult> _previous = [];

    public RefitAttempt? LastAttempt(Region region) => _attempts[region];

    /// <summary>For a region that another node refits.</summary>
    public void Reload(Region region) => _attempts[region] = pipeline.Models.LastAttempt(region);

    public bool IsWaiting => false;

    public DateTimeOffset? LastTriedAt(Region region) => LastAttempt(region)?.Time;

    public bool IsDue(Region region)
    {
        var observedDays = pipeline.Periods(region).Sum(period => period.Days);
        return LastAttempt(region) is not { } last
            ? observedDays > 0
            : (pipeline.Clock.GetUtcNow() - last.Time).Duration() >= pipeline.Settings.RefitInterval
                || MonitorPipeline.HistoryHasGrown(last.ObservedDays, observedDays)
                || Math.Abs(pipeline.ConfirmedOf(region).Events.Count - last.Events) >= pipeline.Settings.RefitBurstEvents;
    }

    public void Refit(Region region, CancellationToken cancellation)
    {
        var (forecast, data) = pipeline.Snapshot(region, cancellation);
        var attempt = new RefitAttempt(pipeline.Clock.GetUtcNow(), forecast.Events.Count, data.ObservedDays, null);
        try
        {
            attempt = attempt with { Refusal = FitAndSwap(forecast, data, cancellation) };
            pipeline.Models.Record(region, attempt);
        }
        catch (Exception error) when (error is not (OperationCanceledException or DbException))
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

    private static bool IsInUse(Outlook outlook, Region region, RegionModel model) =>
        outlook.Forecasts.Any(x => x.Grid.Region == region && x.Model.Version >= model.Version);

    private string? FitAndSwap(RegionForecast forecast, EtasData data, CancellationToken cancellation)
    {
        var timer = Stopwatch.StartNew();
        var refit = new Refit
        {
            Current = forecast.Model,
            Previous = _previous.GetValueOrDefault(data.Region),
            Surroundings = pipeline.Settings.Model == ModelKind.Operational ? forecast.Surroundings : null,
            Threads = threads,
        };
        var result = _previous[data.Region] = LowPriorityThread.RunIfAlone(threads, () => refit.Run(data, cancellation));
        if (result.Model is { } fitted)
        {
            var model = pipeline.Models.Add(data.Region, fitted, pipeline.Clock.GetUtcNow());
            var forecaster = LowPriorityThread.RunIfAlone(
                threads, () => pipeline.Forecasters.Build(forecast.Grid, model, forecast.Surroundings, threads, cancellation));
            pipeline.Latest.ShakingModel?.Anticipate(model);
            pipeline.Post(new ModelSwap(forecaster));

            // Until the swap shows, the region still counts as being fitted.
            pipeline.WaitUntil(outlook => IsInUse(outlook, data.Region, model), cancellation);
            LogSwapped(logger, model.Version, data.Region.Name, model.Origin, model.Events, timer.Elapsed.TotalSeconds);
        }

        return result.Refusal;
    }
}
