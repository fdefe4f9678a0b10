using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>
/// Repairs what polling cannot see: events that vanish without a deletion, move far away, or change without a new update time.
/// Each round compares the newest thousand reports with USGS, and the next thousand of the older ones in rotation.
/// </summary>
internal sealed class UsgsReconciler(
    UsgsClient client, IReportArchive archive, GeoBox box, double minMagnitude, Func<ReportBatch, CancellationToken, Task> store)
{
    private const int ReportsPerSlice = 1000;
    private const int LookUpsPerSlice = 50;

    private DateTimeOffset? _olderFrom;

    /// <summary>Only periods that were fetched from USGS are compared. The first of <paramref name="periods"/> is the oldest.</summary>
    public async Task RunAsync(IReadOnlyList<TimeWindow> periods, CancellationToken cancellation)
    {
        var newestFrom = await CompareAsync(periods[^1], cancellation);
        var before = _olderFrom > periods[0].From && _olderFrom < newestFrom ? _olderFrom.Value : newestFrom;
        if (periods.Where(period => period.From < before).ToList() is [.., var older])
        {
            _olderFrom = await CompareAsync(older with { To = before < older.To ? before : older.To }, cancellation);
        }
    }

    /// <returns>The start of the part of the period that was compared.</returns>
    private async Task<DateTimeOffset> CompareAsync(TimeWindow period, CancellationToken cancellation)
    {
        var stored = archive.Standing(Report.UsgsSource, period, ReportsPerSlice);
        var from = stored.Count < ReportsPerSlice ? period.From : stored[^1].Origin.Time;
        var unseen = stored.ToDictionary(report => report.Id);

        // Polls keep smaller and further events than the history does, and those must be asked for too.
        var query = new UsgsQuery(
            stored.All(x => box.Contains(x.Origin.Epicentre)) ? box : box.Expand(UsgsSource.PollMarginKm), from, period.To)
        {
            MinMagnitude = stored.All(x => x.Origin.Magnitude >= minMagnitude) ? minMagnitude : null,
        };
        await client.FetchAsync(
            query,
            reply =>
            {
                List<Report> wanted = [.. reply.Batch.Reports.Where(report => unseen.Remove(report.Id) || IsWanted(report))];
                return store(reply.Batch with { Reports = wanted, IsCurrent = true }, cancellation);
            },
            cancellation);

        // A missing event may have been deleted, merged or moved, so it is looked up. The largest go first.
        var vanished = unseen.Values.Where(report => query.Box.Contains(report.Origin.Epicentre));
        foreach (var report in vanished.OrderByDescending(report => report.Origin.Magnitude).Take(LookUpsPerSlice))
        {
            await store(await client.LookUpAsync(report.Id, cancellation) with { IsCurrent = true }, cancellation);
        }

        return from;
    }

    private bool IsWanted(Report report) => box.Contains(report.Origin.Epicentre) && !(report.Origin.Magnitude < minMagnitude);
}
