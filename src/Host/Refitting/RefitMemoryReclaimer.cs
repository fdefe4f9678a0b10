namespace Aftershock.Host.Refitting;

/// <summary>
/// A fit and the field that it replaced leave up to 100 MB. Only a blocking collection returns that to the system, and it holds
/// up alerts for a tenth of a second, so that one waits for the last fit of a round.
/// </summary>
internal sealed class RefitMemoryReclaimer(RefitService refits) : IHostedService
{
    // Subscribed at once, since the first fit may end before this service is started.
    private readonly IDisposable _subscription = refits.Completed.Subscribe(pending => Collect(isLastFit: pending == 0));

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken)
    {
        _subscription.Dispose();
        return Task.CompletedTask;
    }

    private static void Collect(bool isLastFit) =>
        GC.Collect(GC.MaxGeneration, isLastFit ? GCCollectionMode.Aggressive : GCCollectionMode.Forced, isLastFit, compacting: isLastFit);
}
