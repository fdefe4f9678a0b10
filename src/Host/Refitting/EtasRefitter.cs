using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using Aftershock.Alerting;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Layers;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Refitting;

/// <summary>Knows when a region's ETAS model is due for a refit, and fits it on a snapshot while the old model forecasts.</summary>
internal sealed partial class EtasRefitter(
    FitDataProvider fitData,
    CurrentForecasts forecasts,
    ForecasterCache cache,
    PipelineInputs inputs,
    ModelRepository models,
    IOptions<MonitorSettings> options,
    IOptions<RefitOptions> refit,
    TimeProvider clock,
    ILogger<EtasRefitter> logger,
    LayerService? layers = null) : IRefitter
{
    // Read at once, since the status needs them even if the store fails.
    private readonly ConcurrentDictionary<Region, RefitAttempt?> _attempts =
        new(options.Value.Regions.ToDictionary(region => region, models.LastAttempt));

    // A fit starts from the result of the one before.
    private readonly ConcurrentDictionary<Region, RefitResult> _previous = [];

    // The layers of each region's last refit, if it wanted any. A refit does not wait for layers, so it is repeated when they come.
    private readonly ConcurrentDictionary<Region, string?> _layerDigests = [];

    private readonly LayerSet _ownLayers = new(options.Value.Layers.Own);

    public bool IsWaiting => false;

    // A replay has the layer service only while it is watched, and being watched must not change its models.
    private LayerSet Layers => layers is null || options.Value.Exercise ? _ownLayers : layers.Current;

    private bool AreLayersLoading => layers is { IsLoading: true };

    public RefitAttempt? LastAttempt(Region region) => _attempts[region];

    /// <summary>Says why a region's model lacks the cluster background that the settings ask for, or returns null.</summary>
    public string? DescribeBackgroundFallback(Region region)
    {
        var lacksLayers = options.Value.Background == BackgroundKind.Cluster && !AreLayersLoading && Layers.Covariates.Count == 0;
        var reason = lacksLayers
            ? "there are no layers, and 'aftershock layers fetch' downloads them"
            : _previous.GetValueOrDefault(region)?.BackgroundFailure;
        return reason is null ? null : $"refits leave out the cluster background: {reason}";
    }

    /// <summary>For a region that another node refits.</summary>
    public void Reload(Region region) => _attempts[region] = models.LastAttempt(region);

    public DateTimeOffset? LastAttemptAt(Region region) => LastAttempt(region)?.Time;

    public bool IsDue(Region region)
    {
        var observedDays = fitData.ObservedDays(region);
        if (LastAttempt(region) is not { } last)
        {
            return observedDays > 0;
        }

        return (clock.GetUtcNow() - last.Time).Duration() >= refit.Value.Interval
            || IRefitter.HistoryHasGrown(last.ObservedDays, observedDays)
            || HasNewLayers(region)
            || Math.Abs(forecasts.ConfirmedFor(region).Events.Count - last.Events) >= refit.Value.BurstEvents;
    }

    public async Task RefitAsync(Region region, CancellationToken cancellation)
    {
        var (forecast, data) = await fitData.GetSnapshotAsync(region, cancellation);
        var attempt = new RefitAttempt(clock.GetUtcNow(), forecast.Events.Count, data.ObservedDays, null);
        var currentLayers = Layers;
        var background = new BackgroundChoice(options.Value.Background, currentLayers.Covariates);
        Exception? failure = null;
        try
        {
            attempt = attempt with { RejectionReason = await FitAndSwapAsync(forecast, data, background, cancellation) };
            models.SaveAttempt(region, attempt);
        }
        catch (Exception error) when (error is not (OperationCanceledException or DbException))
        {
            failure = error;
            attempt = attempt with { RejectionReason = error.Message };
        }

        _attempts[region] = attempt;
        _layerDigests[region] = background.WantsTrend(options.Value.Model, data) ? currentLayers.Digest : null;
        if (attempt.RejectionReason is not null)
        {
            LogRejected(logger, failure, region.Name, attempt.RejectionReason);
        }
    }

    [LoggerMessage(LogLevel.Information, "Model {Version} of {Region}: {Origin}, {Events} events, {Seconds:F1} s")]
    private static partial void LogSwapped(ILogger logger, int version, string region, ModelOrigin origin, int events, double seconds);

    // A fit that ended but failed its checks has no exception.
    [LoggerMessage(LogLevel.Warning, "The refit of {Region} was not used: {Reason}")]
    private static partial void LogRejected(ILogger logger, Exception? error, string region, string reason);

    private static bool IsInUse(Outlook outlook, Region region, RegionModel model) =>
        outlook.Forecasts.Any(x => x.Grid.Region == region && x.Model.Version >= model.Version);

    private bool HasNewLayers(Region region) =>
        !AreLayersLoading && _layerDigests.GetValueOrDefault(region) is { } digest && digest != Layers.Digest;

    /// <returns>Why the fit was rejected, or null.</returns>
    private async Task<string?> FitAndSwapAsync(
        RegionForecast forecast, EtasData data, BackgroundChoice background, CancellationToken cancellation)
    {
        var timer = Stopwatch.StartNew();
        var threads = refit.Value.EtasThreads;
        var fitter = new Refit
        {
            Current = forecast.Model,
            Previous = _previous.GetValueOrDefault(data.Region),
            Surroundings = options.Value.Model == ModelKind.Operational ? forecast.Surroundings : null,
            Background = background,
            Threads = threads,
        };
        var result = await DedicatedThread.RunFitAsync(threads, () => fitter.Run(data, cancellation), cancellation);
        _previous[data.Region] = result;
        if (result.Model is { } fitted)
        {
            // A stored model is loaded at every start, so one that cannot forecast must never be stored.
            var forecaster = await DedicatedThread.RunFitAsync(
                threads, () => cache.Build(forecast.Grid, fitted, forecast.Surroundings, threads, cancellation), cancellation);
            var trial = await DedicatedThread.RunAsync(
                () => forecaster.Forecast(forecast.Time, forecast.Horizon, DateTimeOffset.MinValue), cancellation);
            if (!(trial.Expected > 0 && double.IsFinite(trial.Expected)))
            {
                return $"the new model expects {trial.Expected} earthquakes";
            }

            forecaster.SetModelVersion(models.Add(data.Region, fitted, clock.GetUtcNow()).Version);
            var model = forecaster.Model;
            await DedicatedThread.RunAsync(() => forecasts.Latest.ShakingModel?.Anticipate(model), cancellation);
            inputs.Post(new ModelSwap(forecaster));

            // Until the swap shows, the region still counts as being fitted.
            await forecasts.WaitUntilAsync(outlook => IsInUse(outlook, data.Region, model), cancellation);
            LogSwapped(logger, model.Version, data.Region.Name, model.Origin, model.Events, timer.Elapsed.TotalSeconds);
        }

        return result.Refusal;
    }
}
