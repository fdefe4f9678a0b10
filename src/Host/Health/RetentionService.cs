using System.Data.Common;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Health;

/// <summary>A minute after the start, and then daily: checks the store for damage, and deletes what is older than the retention.</summary>
internal sealed class RetentionService(
    Database store, NodeRoles roles, IOptions<RetentionOptions> retention, TimeProvider clock, ClockWatchService? clockWatch = null)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.Delay(TimeSpan.FromMinutes(1), clock, stoppingToken);
        using var timer = new PeriodicTimer(TimeSpan.FromDays(1), clock);
        do
        {
            // A stop does not wait for it, since checking a large store takes long.
            await DedicatedThread.RunAsync(InspectAndDelete, stoppingToken).WaitAsync(stoppingToken);
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private void InspectAndDelete()
    {
        try
        {
            store.CheckIntegrity();

            // A clock that has jumped forward would make everything seem old.
            if (roles.DecidesAlerts && clockWatch?.RecentStep is null)
            {
                Retention.Apply(store, clock.GetUtcNow(), retention.Value.Models, retention.Value.Messages);
            }
        }
        catch (DbException)
        {
            // The store keeps the reason, and StoreHealthService logs it.
        }
    }
}
