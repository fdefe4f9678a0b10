using System.Data.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Hosting;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Storage;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Nodes;

/// <summary>Keeps a node's catalogue, alerts and models level with a shared store, so that it can serve and take any duty.</summary>
internal sealed class StoreSyncService(MonitorService monitor, RoleManager roster, Action<Exception> broken) : BackgroundService
{
    private static readonly TimeSpan NewsPeriod = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ReportPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ModelPeriod = TimeSpan.FromSeconds(2);

    private readonly Dictionary<Region, int> _loaded = [];

    private MonitorPipeline Pipeline => monitor.Pipeline;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        Repeat(NewsPeriod, FollowNews, stoppingToken),
        Repeat(ReportPeriod, _ => roster.Report(), stoppingToken),
        Repeat(ModelPeriod, FollowModels, stoppingToken));

    private Task Repeat(TimeSpan period, Action<CancellationToken> step, CancellationToken stop) => Task.Factory.StartNew(
        () =>
        {
            while (!stop.WaitHandle.WaitOne(period))
            {
                try
                {
                    step(stop);
                }
                catch (DbException error) when (error is not LeaseLostException)
                {
                    // The status shows it, and the next step makes up for this one.
                }
                catch (Exception error) when (error is not OperationCanceledException)
                {
                    broken(error);
                    return;
                }
            }
        },
        stop,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private void FollowNews(CancellationToken stop)
    {
        Pipeline.Catalog.Follow(stop);
        Pipeline.Alerts.Follow(Pipeline.Clock.GetUtcNow());
        Pipeline.Alerts.SignalDestinations(Pipeline.Outbox.Backlogs().Select(backlog => backlog.Destination));
        if (Pipeline.Alerts.IsBehind)
        {
            Pipeline.Post(new ClockTick(_ => false));
        }
    }

    private void FollowModels(CancellationToken stop)
    {
        foreach (var region in Pipeline.Settings.Regions)
        {
            var versions = Pipeline.Models.Versions(region);
            var forecast = Pipeline.ConfirmedOf(region);
            if (versions.Model > Math.Max(forecast.Model.Version, _loaded.GetValueOrDefault(region)))
            {
                var model = Pipeline.Models.Latest(region)!;
                var next = Pipeline.Forecasters.Build(forecast.Grid, model, forecast.Surroundings, threads: 1, stop);
                _loaded[region] = next.Model.Version;
                Pipeline.Post(new ModelSwap(next));
            }

            if (!Pipeline.Holds(SingletonRole.Of(region)))
            {
                monitor.Refitter.Reload(region);
                monitor.Clusters.Reload(region, versions.Cluster);
            }
        }
    }
}
