using Aftershock.Models.Geography;

namespace Aftershock.Host.Monitoring;

/// <summary>Runs the refits that are due, one at a time, on a thread of its own.</summary>
internal sealed class RefitService(Pipeline pipeline, IReadOnlyList<IRefitter> refitters, Func<bool> isDownloading) : BackgroundService
{
    /// <summary>Fits that are due or running. While what one needs is still coming in, it counts as due.</summary>
    public int Pending => Jobs.Count(job => MustWait(job.Refitter) || job.Refitter.IsDue(job.Region));

    private IEnumerable<(IRefitter Refitter, Region Region)> Jobs =>
        refitters.SelectMany(x => pipeline.Settings.Regions.Select(region => (x, region)));

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    // A fit on half a download would be thrown away a moment later.
    private bool MustWait(IRefitter refitter) => refitter.IsWaiting || isDownloading();

    private void Run(CancellationToken stop)
    {
        while (true)
        {
            // The one that has waited longest, so that a region in a long sequence cannot starve the rest.
            var seen = pipeline.Latest;
            var due = Jobs.Where(job => !MustWait(job.Refitter) && job.Refitter.IsDue(job.Region));
            if (due.OrderBy(job => job.Refitter.LastTriedAt(job.Region)).FirstOrDefault() is ({ } refitter, var region))
            {
                refitter.Refit(region, stop);
            }
            else
            {
                pipeline.WaitUntil(outlook => !ReferenceEquals(outlook, seen), stop);
            }
        }
    }
}
