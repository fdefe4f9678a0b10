using System.Data.Common;
using System.Reactive.Linq;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Refitting;

/// <summary>Runs the refits that are due, one at a time, on a thread of its own.</summary>
internal sealed class RefitService(MonitorPipeline pipeline, IReadOnlyList<IRefitter> refitters, Func<bool> isDownloading) : BackgroundService
{
    /// <summary>Raised after each fit, with the number still pending.</summary>
    public event Action<int>? Refitted;

    /// <summary>Fits that are due or running. While what one needs is still coming in, it counts as due.</summary>
    public int Pending => Jobs.Count(job => MustWait(job.Refitter) || job.Refitter.IsDue(job.Region));

    private IEnumerable<(IRefitter Refitter, Region Region)> Jobs =>
        refitters.SelectMany(x =>
            pipeline.Settings.Regions.Where(region => pipeline.Holds(SingletonRole.Of(region))).Select(region => (x, region)));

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
            Refitted?.Invoke(Pending);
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
