using System.Data.Common;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Refitting;

/// <summary>After each new forecast, runs the refits that are due, one at a time.</summary>
internal sealed class RefitService(
    IEnumerable<IRefitter> refitters,
    CurrentForecasts forecasts,
    IEnumerable<SourceHealth> sources,
    NodeRoles roles,
    IOptions<MonitorSettings> options) : BackgroundService
{
    private static readonly TimeSpan PauseAfterStoreFailure = TimeSpan.FromSeconds(10);

    private readonly Subject<int> _completed = new();

    /// <summary>After each fit, the number that are still pending.</summary>
    public IObservable<int> Completed => _completed;

    /// <summary>The fits that are due or running. A fit whose data are still being downloaded counts as due.</summary>
    public int Pending => Jobs.Count(job => MustWait(job.Refitter) || job.Refitter.IsDue(job.Region));

    private IEnumerable<(IRefitter Refitter, Region Region)> Jobs =>
        refitters.SelectMany(refitter => options.Value.Regions.Where(roles.Owns).Select(region => (refitter, region)));

    private bool IsDownloadingHistory => sources.Select(source => source.Status).Any(status =>
        status.State == SourceState.Downloading || status is { Name: Report.UsgsSource, State: SourceState.Starting });

    public override void Dispose()
    {
        base.Dispose();
        _completed.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        forecasts.Updates.ForEachLatestAsync(_ => RunDueAsync(stoppingToken), stoppingToken);

    // A fit on half a download would be thrown away a moment later.
    private bool MustWait(IRefitter refitter) => refitter.IsWaiting || IsDownloadingHistory;

    /// <summary>The one that has waited longest, so that a region in a long sequence cannot starve the rest.</summary>
    private (IRefitter? Refitter, Region Region) NextDue() => Jobs
        .Where(job => !MustWait(job.Refitter) && job.Refitter.IsDue(job.Region))
        .OrderBy(job => job.Refitter.LastAttemptAt(job.Region))
        .FirstOrDefault();

    private async Task RunDueAsync(CancellationToken stop)
    {
        try
        {
            while (NextDue() is ({ } refitter, var region))
            {
                await refitter.RefitAsync(region, stop);
                _completed.OnNext(Pending);
            }
        }
        catch (DbException)
        {
            // The fit is still due, and the store gets a while to recover.
            await Task.Delay(PauseAfterStoreFailure, stop);
        }
    }
}
