using System.Data.Common;
using Aftershock.Host.Nodes;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Monitoring;

/// <summary>Runs the refits that are due, one at a time, on a thread of its own.</summary>
internal sealed class RefitService(Pipeline pipeline, IReadOnlyList<IRefitter> refitters, Func<bool> isDownloading) : BackgroundService
{
    /// <summary>Fits that are due or running. While what one needs is still coming in, it counts as due.</summary>
    public int Pending => Jobs.Count(job => MustWait(job.Refitter) || job.Refitter.IsDue(job.Region));

    private IEnumerable<(IRefitter Refitter, Region Region)> Jobs =>
        refitters.SelectMany(x =>
            pipeline.Settings.Regions.Where(region => pipeline.Holds(Duty.Of(region))).Select(region => (x, region)));

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    // A fit on half a download would be thrown away a moment later.
    private bool MustWait(IRefitter refitter) => refitter.IsWaiting || isDownloading();

    private void Run(CancellationToken stop)
    {
        while (true)
        {
            var seen = pipeline.Latest;
            if (!TryNext(stop))
            {
                pipeline.WaitUntil(outlook => !ReferenceEquals(outlook, seen), stop);
            }
        }
    }

    /// <summary>
    /// A fit and the field that it replaced leave up to 100 MB. Only a blocking collection returns that to the system, and it holds
    /// up alerts for a tenth of a second, so it waits for the last fit of a round.
    /// </summary>
    private void GiveBackMemory()
    {
        var isLast = Pending == 0;
        GC.Collect(GC.MaxGeneration, isLast ? GCCollectionMode.Aggressive : GCCollectionMode.Forced, blocking: isLast, compacting: isLast);
    }

    private bool TryNext(CancellationToken stop)
    {
        try
        {
            // The one that has waited longest, so that a region in a long sequence cannot starve the rest.
            var due = Jobs.Where(job => !MustWait(job.Refitter) && job.Refitter.IsDue(job.Region));
            var (refitter, region) = due.OrderBy(job => job.Refitter.LastTriedAt(job.Region)).FirstOrDefault();
            if (refitter is null)
            {
                return false;
            }

            refitter.Refit(region, stop);
            GiveBackMemory();
            return true;
        }
        catch (DbException)
        {
            // It is still due, and the store is given a while to recover.
            stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(10));
            return false;
        }
    }
}
