using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Logging;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>
/// Polls the USGS catalogue. Each poll asks for all changes since the last one, however long ago that was. Missing history is downloaded
/// between polls, newest first. Its only state is the coverage stored with the reports, so it resumes after any stop.
/// </summary>
public sealed partial class UsgsSource : PollingSource
{
    internal const double PollMarginKm = 300;

    // Replies are cached for a minute, and an update takes some time to become searchable.
    private static readonly TimeSpan Overlap = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan FirstWindow = TimeSpan.FromDays(30);
    private static readonly TimeSpan HistoryWindow = TimeSpan.FromDays(730);

    private readonly UsgsOptions _options;
    private readonly ILogger _logger;
    private readonly UsgsClient _client;
    private readonly GeoBox _box;
    private UsgsReconciler? _reconciler;
    private int? _pollsUntilReconciliation;

    public UsgsSource(UsgsOptions options, HttpClient http, IReportSink sink, SourceHealth health, TimeProvider clock, ILogger logger)
        : base("USGS", options.PollInterval, sink, health, clock)
    {
        _options = options;
        _logger = logger;
        _client = new UsgsClient(http, options, clock);
        _box = GeoBox.Around(options.Regions.Select(RegionForecaster.TriggerBounds));
    }

    /// <summary>Without it the stored reports are never compared with USGS's.</summary>
    public IReportArchive? Archive { get; init; }

    private protected override async Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation)
    {
        // After a restart, the catalogue is reconciled at once. On a first run it has only just been downloaded.
        _pollsUntilReconciliation ??= UsgsPeriods().Any() ? 0 : _options.PollsPerComparison;
        await FetchChangesAsync(cancellation);
        while (MissingHistory() is [.., var newest])
        {
            await DownloadHistoryAsync(token => DownloadAsync(newest, token), cancellation);
            if (Clock.GetUtcNow() >= next)
            {
                break;
            }
        }

        if (MissingHistory().Count > 0)
        {
            return true;
        }

        _pollsUntilReconciliation--;
        if (Archive is not null && _pollsUntilReconciliation <= 0)
        {
            _reconciler ??= new UsgsReconciler(_client, Archive, _box, _options.HistoryMinMagnitude, StoreAsync);

            // If the reconciliation throws, it is tried again sooner than usual, but not at every poll.
            _pollsUntilReconciliation = _options.PollsPerComparison / 5;
            await _reconciler.RunAsync(TimeWindow.Union(UsgsPeriods()), cancellation);
            _pollsUntilReconciliation = _options.PollsPerComparison;
        }

        return false;
    }

    [LoggerMessage(
        LogLevel.Information, "USGS history: {Progress:0%} downloaded, back to {Start:yyyy-MM-dd} ({Events} events in this part)")]
    private static partial void LogProgress(ILogger logger, double progress, DateTimeOffset start, int events);

    private async Task FetchChangesAsync(CancellationToken cancellation)
    {
        var upTo = Clock.GetUtcNow();
        var cursor = UsgsPeriods().Max(period => (DateTimeOffset?)period.To);

        // Filters apply to current values, so only a wider query sees an event that was revised out of the box.
        var query = cursor is null
            ? new UsgsQuery(_box, upTo - FirstWindow, null) { MinMagnitude = _options.HistoryMinMagnitude }
            : new UsgsQuery(_box.Expand(PollMarginKm), _options.HistoryStart, null) { UpdatedAfter = cursor - Overlap };
        await _client.FetchAsync(
            query,
            reply =>
            {
                // Our clock may be ahead of USGS's, and a cached reply is older than our request.
                if (reply.GeneratedAt < upTo)
                {
                    upTo = reply.GeneratedAt.Value;
                }

                return StoreAsync(reply.Batch, cancellation);
            },
            cancellation);

        if (cursor is null)
        {
            // An imported file is no newer than its last event, and USGS may have revised or deleted any of its events since.
            foreach (var period in TimeWindow.Union(ImportedPeriods()))
            {
                var revisions = new UsgsQuery(_box, period.From, period.To) { UpdatedAfter = period.To - Overlap };
                await _client.FetchAsync(revisions, reply => StoreAsync(reply.Batch, cancellation), cancellation);
            }
        }

        // The cursor moves only once every part is stored.
        var from = cursor ?? new[] { query.Start, upTo.AddSeconds(-1) }.Min();
        await StoreAsync(new ReportBatch { Coverage = CreateCoverage(new TimeWindow(from, upTo)) }, cancellation);

        // While the download of history is failing, a poll that works does not count as a recovery.
        var progress = Progress();
        if (progress is null || Health.Status.State != SourceState.Failing)
        {
            Health.MarkWorking(progress);
        }
    }

    private Task DownloadAsync(TimeWindow gap, CancellationToken cancellation)
    {
        var start = gap.To - gap.From > HistoryWindow ? gap.To - HistoryWindow : gap.From;
        return _client.FetchAsync(
            new UsgsQuery(_box, start, gap.To) { MinMagnitude = _options.HistoryMinMagnitude },
            async reply =>
            {
                var covered = CreateCoverage(new TimeWindow(reply.Query.Start, reply.Query.End!.Value));
                await StoreAsync(reply.Batch with { Coverage = covered }, cancellation);
                var progress = Progress();
                Health.MarkWorking(progress);
                LogProgress(_logger, progress ?? 1, reply.Query.Start, reply.Batch.Reports.Count);
            },
            cancellation);
    }

    private Coverage CreateCoverage(TimeWindow period) => new(Report.UsgsSource, _box, _options.HistoryMinMagnitude, period);

    private IEnumerable<TimeWindow> UsgsPeriods() => Sink.Coverage
        .Where(coverage => coverage.Source == Report.UsgsSource && coverage.Spans(_box, _options.HistoryMinMagnitude))
        .Select(coverage => coverage.Period);

    private IEnumerable<TimeWindow> ImportedPeriods() => Sink.Coverage
        .Where(x => x.Source == Coverage.FileSource && _options.Regions.All(region => x.Spans(region, _options.ModelledMinMagnitude)))
        .Select(coverage => coverage.Period);

    private IReadOnlyList<TimeWindow> MissingHistory()
    {
        var own = UsgsPeriods().ToList();
        return new TimeWindow(_options.HistoryStart, own.Max(period => period.To)).Except(own.Concat(ImportedPeriods()));
    }

    private double? Progress() => MissingHistory() is { Count: > 0 } gaps
        ? Math.Clamp(1 - (gaps.Sum(gap => gap.Days) / (Clock.GetUtcNow() - _options.HistoryStart).TotalDays), 0, 1)
        : null;
}
