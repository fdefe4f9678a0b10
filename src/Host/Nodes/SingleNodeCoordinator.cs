using Aftershock.Host.Storage;

namespace Aftershock.Host.Nodes;

/// <summary>One monitor on PostgreSQL, which has every duty.</summary>
internal sealed class SingleNodeCoordinator(RoleManager roster, RoleLeaseRepository repository) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>Comes before anything starts, since a second monitor would take the first one's MQTT session.</summary>
    /// <exception cref="IOException">Another monitor is using the database.</exception>
    public async Task AwaitVacancyAsync(CancellationToken cancellationToken)
    {
        // One that has just been killed still seems to be there for a moment.
        for (var tries = 0; repository.Active() is { } other; tries++)
        {
            await (tries < 7
                ? Task.Delay(Period, cancellationToken)
                : throw new IOException($"the database is in use by {other}; stop that one first, or set cluster.nodes on both"));
        }
    }

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await TakeAllAsync();
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await roster.LeaveAllAsync();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await TakeAllAsync();
        }
    }

    private Task TakeAllAsync() => Task.WhenAll(roster.Duties.Select(duty => roster.TakeAsync(duty.Name)));
}
