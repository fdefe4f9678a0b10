using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Policies;
using Aftershock.Host.Common;

namespace Aftershock.Host.Alerts;

/// <summary>Runs one delivery worker for each destination, and replaces the workers when the settings change.</summary>
internal sealed class DeliveryService(
    AlertService alerts,
    AlertPolicyProvider policies,
    IOutbox outbox,
    [FromKeyedServices(ServiceKeys.RealTime)] TimeProvider clock,
    ILogger<Courier> logger) : BackgroundService
{
    private readonly Dictionary<string, Task> _workerTasks = [];
    private readonly Dictionary<string, Queue<DeliveryOutcome>> _unrecorded = [];
    private volatile Dictionary<string, Courier> _workers = [];

    // Cancelling it ends the workers after the attempt that each has begun.
    private CancellationTokenSource _drain = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var signals = alerts.QueuedDestinations.Subscribe(destination => _workers.GetValueOrDefault(destination)?.Wake());
        using var rulings = alerts.RuledDestinations.Subscribe(destination => _workers.GetValueOrDefault(destination)?.RetryNow());
        try
        {
            await policies.Channels.ForEachLatestAsync(channels => ReplaceWorkersAsync(channels, stoppingToken), stoppingToken);
        }
        finally
        {
            await _drain.CancelAsync();
            await Task.WhenAll(_workerTasks.Values);
            _drain.Dispose();
        }
    }

    /// <summary>A worker waits for the previous one at its own destination, and for no other.</summary>
    private static async Task RunWorkerAsync(Courier worker, Task previous, CancellationToken stop)
    {
        using (worker)
        {
            await previous;
            await worker.StartAsync(stop);
            await worker.ExecuteTask!.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Courier CreateWorker(IChannel channel)
    {
        _unrecorded.TryAdd(channel.Destination, new Queue<DeliveryOutcome>());
        return new Courier(channel, outbox, clock, logger) { Relieved = _drain.Token, Unrecorded = _unrecorded[channel.Destination] };
    }

    private async Task ReplaceWorkersAsync(ChannelRegistry channels, CancellationToken stop)
    {
        await _drain.CancelAsync();
        _drain.Dispose();
        _drain = new CancellationTokenSource();
        _workers = channels.All.ToDictionary(channel => channel.Destination, CreateWorker);
        foreach (var (destination, worker) in _workers)
        {
            _workerTasks[destination] = RunWorkerAsync(worker, _workerTasks.GetValueOrDefault(destination, Task.CompletedTask), stop);
        }
    }
}
