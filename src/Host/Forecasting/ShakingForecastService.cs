using System.Diagnostics;
using Aftershock.Alerting;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Common;
using Aftershock.Host.Layers;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Settings;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Forecasting;

/// <summary>
/// Keeps the shaking forecast current on a thread of its own: as soon as the earthquakes or a model change, and each minute as it decays.
/// Changes that come during a refresh share the next one.
/// </summary>
internal sealed partial class ShakingForecastService(MonitorPipeline pipeline, LayerService layers, ShakingSettings settings, ILogger logger)
    : BackgroundService
{
    private const double LongestRestSeconds = 5;

    private static readonly TimeSpan LongestAge = TimeSpan.FromMinutes(1);

    private (ShakingModel Model, LayerSet Layers, int Events)? _basis;

    /// <summary>Null until the first is ready.</summary>
    public ShakingUpdate? Latest { get; private set; }

    /// <summary>Whether rules and messages get it too. A replay's must not depend on when a thread finishes.</summary>
    public bool FeedsAlerts { get; init; } = true;

    // A rule on shaking reads these very maps.
    private bool UsesProvisional =>
        pipeline.ProvisionalEventsAlert || pipeline.Alerts.Policy.Settings.Rules.All(rule => rule.Metric != AlertMetric.Shaking);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    [LoggerMessage(LogLevel.Warning, "The shaking forecast could not be refreshed: {Reason}")]
    private static partial void LogFailed(ILogger logger, string reason);

    private void Run(CancellationToken stop)
    {
        while (true)
        {
            var seen = pipeline.Latest;
            var seenLayers = layers.Layers;
            try
            {
                var model = Model(seen, seenLayers);
                var start = Stopwatch.GetTimestamp();
                var regions = pipeline.Settings.Regions.Select(x => pipeline.ForecastsOf(x, ShakingForecast.Horizons, UsesProvisional))
                    .ToList();
                Latest = new ShakingUpdate(model, LowPriorityThread.Run(() => ShakingForecast.Of(model, regions, stop)));
                if (FeedsAlerts)
                {
                    pipeline.Post(Latest);
                }

                // In a busy sequence it would run without a break, and its garbage would pause the alert path.
                var restSeconds = Math.Min(LongestRestSeconds, 4 * Stopwatch.GetElapsedTime(start).TotalSeconds);
                stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(restSeconds));
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // The last one is still served, with its time, and alerts go on.
                LogFailed(logger, error.Message);
            }

            pipeline.WaitUntil(outlook => Differs(outlook, seen) || !ReferenceEquals(layers.Layers, seenLayers), stop);
        }
    }

    private static bool Differs(Outlook now, Outlook then) => (now.Time - then.Time).Duration() >= LongestAge
        || now.Forecasts.Zip(then.Forecasts)
            .Any(x => HasOtherEvents(x.First, x.Second) || !ReferenceEquals(x.First.Model, x.Second.Model));

    // With provisional events the set is a new one each time, though it may hold the same.
    private static bool HasOtherEvents(RegionForecast now, RegionForecast then) =>
        now.Surroundings != then.Surroundings && !now.Surroundings.SequenceEqual(then.Surroundings);

    /// <summary>Which side of a trench subducts is read from the catalogue, so that is done again as a download fills it.</summary>
    private ShakingModel Model(Outlook outlook, LayerSet current)
    {
        var events = outlook.Forecasts.Sum(forecast => forecast.Events.Count);
        if (_basis is not { } basis || !ReferenceEquals(basis.Layers, current) || events > (2 * basis.Events) + 100)
        {
            var earthquakes = pipeline.Events.Select(pipeline.Settings.Range.MinMagnitude, withUsgs: true, item => item.ToEarthquake());
            var tectonics = current.Tectonics(settings.Slab, pipeline.Settings.Regions, earthquakes.OfType<Earthquake>());
            _basis = (new ShakingModel(_basis?.Model.Kernel ?? new ShakingKernel(settings.Vs30), tectonics), current, events);
        }

        return _basis.Value.Model;
    }
}
