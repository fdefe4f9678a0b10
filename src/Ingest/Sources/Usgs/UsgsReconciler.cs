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

    private readonly PeriodReader _reader = client.CreateReader();
    private readonly MissingReportResolver _resolver = new(
        UsgsClient.Agency, Report.UsgsSource, archive, (report, cancellation) => client.LookUpAsync(report.Id, cancellation), store);

    private DateTimeOffset? _olderFrom;

    /// <summary>An event takes time to become searchable, so one that the summary feed lists is not missing.</summary>
    public required Func<string, bool> IsInFeed { get; init; }

    /// <summary>Whether the event service has lost many of the newest reports, so that its other replies prove nothing either.</summary>
    public bool HasLostNewestReports { get; private set; }

    /// <summary>Only periods that were fetched from USGS are compared. The first of <paramref name="periods"/> is the oldest.</summary>
    public async Task RunAsync(IReadOnlyList<TimeWindow> periods, CancellationToken cancellation)
    {
        var (newest, newestReports) = Slice(periods[^1]);
        try
        {
            await CompareAsync(newest, newestReports, cancellation);
            HasLostNewestReports = false;
        }
        catch (IncompleteReplyException)
        {
            HasLostNewestReports = true;
            throw;
        }

        var before = _olderFrom > periods[0].From && _olderFrom < newest.From ? _olderFrom.Value : newest.From;
        if (periods.Where(period => period.From < before).ToList() is [.., var period])
        {
            // The rotation moves on first, so that a slice which always fails does not hide the others.
            var (older, olderReports) = Slice(period with { To = before < period.To ? before : period.To });
            _olderFrom = older.From;
            await CompareAsync(older, olderReports, cancellation);
        }
    }

    /// <summary>The newest reports of a period, and the part of it that they span.</summary>
    private (TimeWindow Period, IReadOnlyList<Report> Reports) Slice(TimeWindow period)
    {
        var stored = archive.Standing(Report.UsgsSource, period, ReportsPerSlice);
        return (stored.Count < ReportsPerSlice ? period : period with { From = stored[^1].Origin.Time }, stored);
    }

    private async Task CompareAsync(TimeWindow period, IReadOnlyList<Report> stored, CancellationToken cancellation)
    {
        // Polls keep smaller and further events than the history does, and those must be asked for too.
        var query = new UsgsQuery(
            stored.All(x => box.Contains(x.Origin.Epicentre)) ? box : box.Expand(UsgsSource.PollMarginKm), period.From, period.To)
        {
            MinMagnitude = stored.All(x => x.Origin.Magnitude >= minMagnitude) ? minMagnitude : null,
        };
        var replies = new List<ReportBatch>();
        await client.FetchAsync(
            _reader,
            query,
            (reply, _) =>
            {
                replies.Add(reply);
                return Task.CompletedTask;
            },
            cancellation);
        var listed = ReportBatch.Join(replies);
        listed = listed with { Reports = [.. listed.Reports.DistinctBy(report => report.Id)] };

        // What a poll has changed in the meantime may be newer than these replies, so it is left for the next round.
        var storedNow = archive.Standing(Report.UsgsSource, period, ReportsPerSlice);
        var changedIds = stored.Except(storedNow).Concat(storedNow.Except(stored)).Select(report => report.Id).ToHashSet();
        var storedIds = stored.Select(report => report.Id).ToHashSet();
        var wanted = listed.Reports.Where(x => !changedIds.Contains(x.Id) && (storedIds.Contains(x.Id) || IsWanted(x)));
        await store(listed with { Reports = [.. wanted], IsCurrent = true }, cancellation);

        var expected = stored.Where(x => !changedIds.Contains(x.Id) && !IsInFeed(x.Id) && query.Box.Contains(x.Origin.Epicentre)).ToList();
        await store(new ReportBatch { Withdrawals = await _resolver.ResolveAsync(expected, listed, cancellation) }, cancellation);
    }

    private bool IsWanted(Report report) => box.Contains(report.Origin.Epicentre) && !(report.Origin.Magnitude < minMagnitude);
}
