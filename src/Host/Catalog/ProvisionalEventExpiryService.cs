using System.Data.Common;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Catalogs;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Catalog;

/// <summary>
/// Withdraws a provisional event when an agency has reported the earthquake too differently for the two to be associated,
/// or should have reported it by now and has not.
/// </summary>
internal sealed class ProvisionalEventExpiryService(
    CatalogRepository events, IReportSink sink, IOptions<MonitorSettings> options, TimeProvider clock)
    : PeriodicService(TimeSpan.FromSeconds(5), clock)
{
    private const int MaxEventsPerStep = 500;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        try
        {
            var now = Clock.GetUtcNow();
            var expired = events.GetProvisionalEvents(MaxEventsPerStep).Select(item => item.Preferred).Where(HasExpired).ToList();
            if (expired.Count > 0)
            {
                var withdrawals = expired.ConvertAll(report => new Withdrawal(report.Source, report.Id, null, now));
                await sink.StoreAsync(new ReportBatch { Withdrawals = withdrawals }, cancellation);
            }
        }
        catch (DbException)
        {
            // They are checked again when the store works.
        }
    }

    private bool HasExpired(Report report)
    {
        var confirmWithin = options.Value.Sensors?.ConfirmWithin ?? SensorOptions.UsualConfirmation;
        var window = new TimeWindow(report.Origin.Time - Confirmation.Reach, report.Origin.Time + Confirmation.Reach);
        var agencyOnlyEvents = events.GetPage(new EventQuery(window, report.Origin.Magnitude - 1, OldestFirst: true, null, 100)).Events
            .Where(item => events.ReportsOf(item.Id).TrueForAll(x => x.Source != Report.SensorSource));
        return Confirmation.IsReplaced(report, agencyOnlyEvents)
            || Confirmation.IsOverdue(report, events.Coverage, options.Value.Range.MinMagnitude, confirmWithin);
    }
}
