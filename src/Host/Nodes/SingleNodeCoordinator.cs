using Aftershock.Host.Common;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Nodes;

/// <summary>Gives every role to a monitor that runs alone, on SQLite or on PostgreSQL.</summary>
internal sealed class SingleNodeCoordinator(RoleManager roles, RoleLeaseRepository? leases = null)
    : PeriodicService(Period, TimeProvider.System), IHostedLifecycleService
{
    // A monitor that has just been killed still seems to be there for a few seconds.
    private const int MaxWaits = 7;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>This comes before any service starts, since a second monitor would take the first one's MQTT session.</summary>
    /// <exception cref="IOException">Another monitor is using the database.</exception>
    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        for (var waits = 0; leases?.FindActiveNode() is { } other; waits++)
        {
            if (waits == MaxWaits)
            {
                throw new IOException($"the database is in use by {other}; stop that one first, or set cluster.nodes on both");
            }

            await Task.Delay(Period, cancellationToken);
        }
    }

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await RunOnceAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await roles.ReleaseAllAsync(cancellationToken);
    }

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>It is repeated, because PostgreSQL may not have answered the last time.</summary>
    protected override Task RunOnceAsync(CancellationToken cancellation) => Task.WhenAll(roles.RoleNames.Select(roles.AcquireAsync));
}
