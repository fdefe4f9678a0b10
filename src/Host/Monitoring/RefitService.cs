using Aftershock.Ingest.Sources;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Monitoring;

/// <summary>Runs the refits that are due, one at a time, on a thread of its own.</summary>
internal sealed class RefitService(Pipeline pipeline, Refitter refitter, SourceHealth usgs) : BackgroundService
{
    /// <summary>Fits that are due or running. While the history is coming in, every region's is.</summary>
    public int Pending => IsHistoryComing ? pipeline.Latest.Forecasts.Count : pipeline.Latest.Forecasts.Count(refitter.IsDue);

    // A fit on half a download would be thrown away a moment later.
    private bool IsHistoryComing => usgs.Status.State is SourceState.Starting or SourceState.Downloading;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(CancellationToken stop)
    {
        while (true)
        {
            var seen = pipeline.Latest;
            if (NextDue() is { } region)
            {
                refitter.Refit(region, stop);
            }
            else
            {
                pipeline.WaitUntil(outlook => !ReferenceEquals(outlook, seen), stop);
            }
        }
    }

    /// <summary>The region that has waited longest, so that one in a long sequence cannot starve the rest.</summary>
    private Region? NextDue() => IsHistoryComing
        ? null
        : pipeline.Latest.Forecasts.Where(refitter.IsDue).Select(x => x.Grid.Region).MinBy(x => refitter.LastAttempt(x)?.Time ?? default);
}
