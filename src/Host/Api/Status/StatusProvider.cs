using System.Data.Common;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Exercises;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Health;
using Aftershock.Host.Layers;
using Aftershock.Host.Nodes;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models.Forecasts;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>Gathers the status from all parts of the monitor. A replay lacks most of the optional ones.</summary>
internal sealed class StatusProvider(
    CurrentForecasts forecasts,
    DataFreshnessProvider freshnessProvider,
    FitDataProvider fitData,
    CatalogWriter catalog,
    EtasRefitter refitter,
    ClusterModelRefitter clusterModels,
    LayerService layers,
    ShakingForecastReader shaking,
    AlertService alerts,
    Outbox outbox,
    Database store,
    IEnumerable<SourceHealth> sources,
    IOptions<MonitorSettings> options,
    TimeProvider clock,
    RefitService? refits = null,
    IMqttLink? mqtt = null,
    SensorFeed? sensors = null,
    HealthNotifier? health = null,
    ClockWatchService? clockWatch = null,
    SettingsWatcher? settingsWatcher = null,
    NodeHeartbeat? node = null,
    ExerciseService? exercise = null)
{
    public StatusView GetStatus()
    {
        // Read first: once it is zero, everything read after it shows the finished fits.
        var fitsPending = refits?.Pending ?? 0;
        var now = clock.GetUtcNow();
        var freshness = freshnessProvider.Current;
        var outlook = forecasts.Latest;
        var idle = alerts.Policy.Channels.All.Select(channel => new Backlog(channel.Destination, 0, null));
        return new StatusView(
            ProductInfo.Version,
            now,
            Ready: mqtt?.IsConnected != false,
            options.Value.Exercise,
            freshness.Stale,
            freshness.DataAsOf,
            freshness.DataAgeSeconds,
            outlook.CatalogRevision,
            fitsPending,
            alerts.Open.Count,
            mqtt?.Address.GetLeftPart(UriPartial.Authority),
            [.. sources.Select(source => SourceView.From(source.Status, catalog.Coverage, now))],
            [.. outlook.Forecasts.Select(GetModelStatus)],
            [.. options.Value.Regions.Select(region => ClusterModelStatus.From(region.Name, clusterModels.GetState(region)))],
            layers.Status,
            [.. GetBacklogs().UnionBy(idle, backlog => backlog.Destination)],
            catalog.Harmonization.Offsets,
            health?.Open ?? [],
            settingsWatcher?.Error,
            exercise is null ? null : ExerciseView.From(exercise),
            alerts.Policy.Settings.Authority,
            shaking.Latest?.Forecast?.Time,
            sensors is null ? null : SensorStatus.From(sensors),
            StoreStatus.From(store),
            node is null ? null : new NodeStatus(node.Node, node.NodesByRole),
            clockWatch?.RecentStep);
    }

    private ModelStatus GetModelStatus(RegionForecast forecast)
    {
        var region = forecast.Grid.Region;
        var status = ModelStatus.From(forecast, refitter.LastAttempt(region), refitter.DescribeBackgroundFallback(region));
        return status with { ObservedDays = Math.Round(fitData.ObservedDays(region), 1) };
    }

    // The status is needed most when the store fails. A shared one may not answer at all, and is asked five times a second anyway.
    private List<Backlog> GetBacklogs()
    {
        try
        {
            return store.IsShared ? outbox.LastBacklogs : outbox.GetBacklogs();
        }
        catch (DbException)
        {
            return outbox.LastBacklogs;
        }
    }
}
