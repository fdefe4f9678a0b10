using System.Data.Common;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sensors;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Catalog;

/// <summary>Withdraws the provisional events that an agency reported too differently to associate, or should have and did not.</summary>
internal sealed class ProvisionalEventExpiryService(MonitorPipeline pipeline) : BackgroundService
{
    private const int MostReviewed = 500;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period, pipeline.Clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                var now = pipeline.Clock.GetUtcNow();
                var gone = pipeline.Events.Provisional(MostReviewed).Select(item => item.Preferred).Where(MustGo).ToList();
                var batch = new ReportBatch { Withdrawals = gone.ConvertAll(x => new Withdrawal(x.Source, x.Id, null, now)) };
                await (gone.Count > 0 ? pipeline.Catalog.StoreAsync(batch, stoppingToken) : Task.CompletedTask);
            }
            catch (DbException)
            {
                // They are looked at again once the store works.
            }
        }
    }

    private bool MustGo(Report report)
    {
        var allowed = pipeline.Settings.Sensors?.ConfirmWithin ?? SensorOptions.UsualConfirmation;
        var window = new TimeWindow(report.Origin.Time - Confirmation.Reach, report.Origin.Time + Confirmation.Reach);
        var unseen = pipeline.Events.Page(new EventQuery(window, report.Origin.Magnitude - 1, OldestFirst: true, null, 100)).Events
            .Where(item => pipeline.Events.ReportsOf(item.Id).TrueForAll(x => x.Source != Report.SensorSource));
        return Confirmation.IsReplaced(report, unseen)
            || Confirmation.IsOverdue(report, pipeline.Catalog.Coverage, pipeline.Settings.Range.MinMagnitude, allowed);
    }
}
