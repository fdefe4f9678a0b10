using System.Data.Common;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Nodes;

/// <summary>Keeps a node's catalogue, alerts and models in step with a shared store, so that it can serve and take any role.</summary>
internal sealed class StoreSyncService(
    CatalogWriter catalog,
    AlertService alerts,
    Outbox outbox,
    PipelineInputs inputs,
    ModelSynchronizer models,
    NodeHeartbeat heartbeat,
    FatalErrorHandler fatalErrors,
    TimeProvider clock) : BackgroundService
{
    private static readonly TimeSpan ChangesPeriod = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan HeartbeatPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ModelsPeriod = TimeSpan.FromSeconds(2);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        RepeatAsync(ChangesPeriod, () => SyncChanges(stoppingToken), stoppingToken),
        RepeatAsync(HeartbeatPeriod, heartbeat.Send, stoppingToken),
        RepeatAsync(ModelsPeriod, () => models.Sync(stoppingToken), stoppingToken));

    /// <summary>Each step has its own thread, since it can wait many seconds for a database that does not answer.</summary>
    private Task RepeatAsync(TimeSpan period, Action step, CancellationToken stop) => DedicatedThread.RunAsync(
        () =>
        {
            while (!stop.WaitHandle.WaitOne(period))
            {
                try
                {
                    step();
                }
                catch (DbException error) when (error is not LeaseLostException)
                {
                    // The status shows it, and the next step makes up for this one.
                }
                catch (Exception error) when (error is not OperationCanceledException)
                {
                    fatalErrors.Report(error);
                    return;
                }
            }
        },
        stop);

    private void SyncChanges(CancellationToken stop)
    {
        catalog.SyncFromStore(stop);
        alerts.SyncFromStore(clock.GetUtcNow());
        alerts.SignalDestinations(outbox.GetBacklogs().Select(backlog => backlog.Destination));
        if (alerts.HasPendingWork)
        {
            inputs.Post(new ClockTick(Filter: _ => false));
        }
    }
}
