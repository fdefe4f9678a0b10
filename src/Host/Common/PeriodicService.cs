namespace Aftershock.Host.Common;

/// <summary>A service that does one step after each period. Steps never overlap, and an exception in one stops the monitor.</summary>
internal abstract class PeriodicService(TimeSpan period, TimeProvider clock) : BackgroundService
{
    protected TimeProvider Clock => clock;

    protected abstract Task RunOnceAsync(CancellationToken cancellation);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(period, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await RunOnceAsync(stoppingToken);
        }
    }
}
