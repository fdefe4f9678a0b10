using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sources.Fdsn;

/// <summary>
/// Polls any FDSN event service. Many cannot list what has changed, so each poll reads the last two days again, and every fifteenth poll
/// the last thirty. They do not list deletions either, so an event that is missing twice in a row is withdrawn.
/// </summary>
public sealed class FdsnSource(
    FdsnOptions options, HttpClient http, IReportSink sink, IReportArchive archive, SourceHealth health, TimeProvider clock)
    : PollingSource(options.Name, options.PollInterval, sink, health, clock)
{
    private const int PollsPerLongRead = 15;
    private const double HistoryStepDays = 365;

    private readonly FdsnClient _client = new(options, http, clock);
    private readonly GeoBox _box = GeoBox.Around(options.Regions.Select(RegionForecaster.TriggerBounds));
    private List<Report> _missing = [];
    private int _polls;

    private protected override async Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation)
    {
        var now = Clock.GetUtcNow();
        var isLong = _polls % PollsPerLongRead == 0 || _missing.Exists(report => report.Origin.Time < now.AddDays(-2));
        var period = new TimeWindow(now.AddDays(isLong ? -30 : -2), now);
        var batch = await _client.FetchAsync(_box, period, cancellation);
        Withdrawal[] withdrawals = [.. batch.Withdrawals, .. WithdrawMissing(batch, period)];
        await StoreAsync(batch with { Withdrawals = withdrawals, Coverage = CreateCoverage(period) }, cancellation);
        _polls++;
        if (MissingHistory(now) is [.., var gap])
        {
            var part = gap.Days > HistoryStepDays ? gap with { From = gap.To.AddDays(-HistoryStepDays) } : gap;
            await DownloadHistoryAsync(token => DownloadAsync(part, token), cancellation);
        }

        var missingDays = MissingHistory(now).Sum(x => x.Days);
        Health.MarkWorking(missingDays > 0 ? 1 - (missingDays / (now - options.HistoryStart!.Value).TotalDays) : null);
        return missingDays > 0;
    }

    private async Task DownloadAsync(TimeWindow period, CancellationToken cancellation)
    {
        var batch = await _client.FetchAsync(_box, period, cancellation);
        await StoreAsync(batch with { Coverage = CreateCoverage(period) }, cancellation);
    }

    private IEnumerable<Withdrawal> WithdrawMissing(ReportBatch reply, TimeWindow period)
    {
        // A row that could not be read may be any event, or the place where the reply broke off.
        var listed = reply.Reports.Select(report => report.Id).ToHashSet();
        var missedBefore = _missing.Select(report => report.Id).ToHashSet();
        var missing = archive.Standing(options.Source, period, int.MaxValue)
            .Where(x => reply.Skipped.Count == 0 && !listed.Contains(x.Id))
            .Where(x => _box.Contains(x.Origin.Epicentre) && x.Origin.Magnitude >= options.MinMagnitude)
            .ToLookup(report => missedBefore.Contains(report.Id));
        _missing = [.. missing[false]];
        return missing[true].Select(report => new Withdrawal(report.Source, report.Id, null, null));
    }

    private Coverage? CreateCoverage(TimeWindow period) =>
        options.HistoryStart is null ? null : new Coverage(options.Source, _box, options.MinMagnitude, period);

    private IReadOnlyList<TimeWindow> MissingHistory(DateTimeOffset now) => options.HistoryStart is { } start
        ? new TimeWindow(start, now).Except(
            Sink.Coverage.Where(x => x.Source == options.Source && x.Spans(_box, options.MinMagnitude)).Select(x => x.Period))
        : [];
}
