using System.Diagnostics;
using Aftershock.Alerting;
using Aftershock.Alerting.Policies;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Common;
using Aftershock.Host.Layers;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Forecasting;

/// <summary>
/// Keeps the shaking forecast current. It is refreshed as soon as the earthquakes, a model or the layers change, and each minute as
/// it decays. Changes that come during a refresh share the next one.
/// </summary>
internal sealed partial class ShakingForecastService(
    CurrentForecasts forecasts,
    ForecastEngine engine,
    PipelineInputs inputs,
    CatalogRepository events,
    LayerService layers,
    IOptions<MonitorSettings> options,
    IOptions<ShakingSettings> shaking,
    IOptionsMonitor<AlertingSettings> alerting,
    ILogger<ShakingForecastService> logger) : BackgroundService
{
    private const double MaxPauseSeconds = 5;

    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(1);

    private (Outlook Outlook, LayerSet Layers)? _lastRefresh;
    private (ShakingModel Model, LayerSet Layers, int Events)? _lastModel;

    /// <summary>Null until the first is ready.</summary>
    public ShakingUpdate? Latest { get; private set; }

    // A rule on shaking reads these maps, so they then leave out the provisional events that alerts leave out.
    private bool UsesProvisional =>
        options.Value.Sensors?.Alert == true || alerting.CurrentValue.Rules.All(rule => rule.Metric != AlertMetric.Shaking);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        forecasts.Updates.ForEachLatestAsync(_ => RefreshIfOutdatedAsync(forecasts.Latest, layers.Current, stoppingToken), stoppingToken);

    [LoggerMessage(LogLevel.Warning, "The shaking forecast could not be refreshed: {Reason}")]
    private static partial void LogFailed(ILogger logger, Exception error, string reason);

    private static bool Differs(Outlook now, Outlook then) => (now.Time - then.Time).Duration() >= MaxAge
        || now.Forecasts.Zip(then.Forecasts)
            .Any(x => HasOtherEvents(x.First, x.Second) || !ReferenceEquals(x.First.Model, x.Second.Model));

    // With provisional events the set is a new one each time, though it may hold the same.
    private static bool HasOtherEvents(RegionForecast now, RegionForecast then) =>
        now.Surroundings != then.Surroundings && !now.Surroundings.SequenceEqual(then.Surroundings);

    private async Task RefreshIfOutdatedAsync(Outlook outlook, LayerSet currentLayers, CancellationToken stop)
    {
        if (_lastRefresh is { } last && ReferenceEquals(currentLayers, last.Layers) && !Differs(outlook, last.Outlook))
        {
            return;
        }

        _lastRefresh = (outlook, currentLayers);
        try
        {
            var model = await DedicatedThread.RunAsync(() => GetModel(outlook, currentLayers), stop);
            var start = Stopwatch.GetTimestamp();
            var regions = await DedicatedThread.RunAsync(GetRegionForecasts, stop);
            var maps = await DedicatedThread.RunAtLowPriorityAsync(() => ShakingForecast.Of(model, regions, stop), stop);
            Latest = new ShakingUpdate(model, maps);
            if (shaking.Value.FeedsAlerts)
            {
                inputs.Post(Latest);
            }

            // In a busy sequence it would run without a break, and its garbage would pause the alert path.
            var pauseSeconds = Math.Min(MaxPauseSeconds, 4 * Stopwatch.GetElapsedTime(start).TotalSeconds);
            await Task.Delay(TimeSpan.FromSeconds(pauseSeconds), stop);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The last one is still served, with its time, and alerts go on.
            LogFailed(logger, error, error.Message);
        }
    }

    private List<RegionForecast[]> GetRegionForecasts() =>
        [.. options.Value.Regions.Select(region => engine.GetForecasts(region, ShakingForecast.Horizons, UsesProvisional))];

    /// <summary>Which side of a trench subducts is read from the catalogue, so that is done again as a download fills it.</summary>
    private ShakingModel GetModel(Outlook outlook, LayerSet currentLayers)
    {
        var eventCount = outlook.Forecasts.Sum(forecast => forecast.Events.Count);
        if (_lastModel is not { } last || !ReferenceEquals(last.Layers, currentLayers) || eventCount > (2 * last.Events) + 100)
        {
            var earthquakes = events.Select(options.Value.Range.MinMagnitude, withUsgs: true, item => item.ToEarthquake());
            var tectonics = currentLayers.GetTectonics(shaking.Value.Slab, options.Value.Regions, earthquakes.OfType<Earthquake>());
            var kernel = _lastModel?.Model.Kernel ?? new ShakingKernel(shaking.Value.Vs30);
            _lastModel = (new ShakingModel(kernel, tectonics), currentLayers, eventCount);
        }

        return _lastModel.Value.Model;
    }
}
