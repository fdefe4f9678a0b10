using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Logging;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>
/// Polls the USGS catalogue. New events come from a summary feed, and also from a sweep of all that has changed since the last one.
/// Missing history is downloaded beside them, newest first. It resumes after any stop, from the coverage stored with the reports.
/// </summary>
public sealed partial class UsgsSource : PollingSource
{
    internal const double PollMarginKm = 300;

    /// <summary>The feed's coverage is kept apart, because the end of USGS's own is where the next sweep starts.</summary>
    private const string FeedCoverageSource = "usgs/feed";

    // Replies are cached for a minute, and an update takes some time to become searchable.
    private static readonly TimeSpan Overlap = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan RecentWindow = TimeSpan.FromDays(30);
    private static readonly TimeSpan HistoryWindow = TimeSpan.FromDays(730);

    private readonly UsgsOptions _options;
    private readonly ILogger _logger;
    private readonly UsgsClient _client;
    private readonly GeoBox _box;
    private readonly UsgsLatestEvents _latest;
    private readonly PeriodReader _recentChangesReader;
    private readonly PeriodReader _olderChangesReader;
    private readonly PeriodReader _historyReader;
    private UsgsReconciler? _reconciler;
    private int? _pollsUntilReconciliation;
    private DateTimeOffset? _olderSweptUntil;
    private DateTimeOffset _nextOlderSweepAt;

    public UsgsSource(UsgsOptions options, HttpClient http, IReportSink sink, SourceHealth health, TimeProvider clock, ILogger logger)
        : base(UsgsClient.Agency, options.PollInterval, sink, health, clock)
    {
        _options = options;
        _logger = logger;
        _client = new UsgsClient(http, options, clock);
        _box = GeoBox.Around(options.Regions.Select(RegionForecaster.TriggerBounds));
        _latest = new UsgsLatestEvents(_client, WideBox, clock, logger, StoreAsync);
        _recentChangesReader = _client.CreateReader();
        _olderChangesReader = _client.CreateReader();
        _historyReader = _client.CreateReader();
        AddJob(new PollingJob("asking for revisions and deletions", SweepRecentChangesAsync) { IsLive = true });
        AddJob(new PollingJob("downloading the history", DownloadHistoryAsync));
        AddJob(new PollingJob("asking for revisions of older events", SweepOlderChangesAsync));
    }

    /// <summary>Without it the stored reports are never compared with USGS's, and a long silence is not noticed.</summary>
    public IReportArchive? Archive
    {
        get;
        init
        {
            field = value;
            if (value is not null)
            {
                var reconciler = new UsgsReconciler(_client, value, _box, _options.HistoryMinMagnitude, StoreAsync)
                {
                    IsInFeed = id => _latest.ListedIds.Contains(id),
                };
                _reconciler = reconciler;
                AddJob(new PollingJob("comparing the catalogues", token => ReconcileAsync(reconciler, token)));
                AddJob(new QuietSourceDetector(Report.UsgsSource, value, Health, Clock).CreateJob());
            }
        }
    }

    private protected override double? HistoryProgress => MissingHistory() is { Count: > 0 } gaps
        ? Math.Clamp(1 - (gaps.Sum(gap => gap.Days) / (Clock.GetUtcNow() - _options.HistoryStart).TotalDays), 0, 1)
        : null;

    /// <summary>Filters apply to current values, so only a wider query sees an event that was revised out of the box.</summary>
    private GeoBox WideBox => _box.Expand(PollMarginKm);

    private DateTimeOffset? SweptUntil => Periods(Report.UsgsSource).Max(period => (DateTimeOffset?)period.To);

    private protected override async Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation)
    {
        var completeUntil = Periods(FeedCoverageSource).Select(period => (DateTimeOffset?)period.To).Append(SweptUntil).Max();
        var period = await _latest.ReadAsync(completeUntil, cancellation);

        // The data must not count as fresh while a gap lies behind the feed.
        if (period is { } read && read.From < completeUntil)
        {
            await StoreAsync(new ReportBatch { Coverage = CreateCoverage(read) with { Source = FeedCoverageSource } }, cancellation);
        }

        MarkPollAnswered();
        return false;
    }

    [LoggerMessage(
        LogLevel.Information, "USGS history: {Progress:0%} downloaded, back to {Start:yyyy-MM-dd} ({Events} events in this part)")]
    private static partial void LogProgress(ILogger logger, double progress, DateTimeOffset start, int events);

    private async Task<PollOutcome> SweepRecentChangesAsync(CancellationToken cancellation)
    {
        var cursor = SweptUntil;

        // After a restart, the catalogue is reconciled at once. On a first run it has only just been downloaded.
        _pollsUntilReconciliation ??= cursor is null ? _options.PollsPerComparison : 0;

        // The last sweep of older events is not stored, and may have been behind this one.
        _olderSweptUntil ??= cursor?.AddDays(-1) ?? Clock.GetUtcNow();
        var query = cursor is null
            ? new UsgsQuery(_box, Clock.GetUtcNow() - RecentWindow, null) { MinMagnitude = _options.HistoryMinMagnitude }
            : new UsgsQuery(WideBox, cursor.Value - RecentWindow, null) { UpdatedAfter = cursor - Overlap };
        var upTo = await FetchAndStoreAsync(_recentChangesReader, query, cancellation);
        if (cursor is null)
        {
            // An imported file is no newer than its last event, and USGS may have revised or deleted any of its events since.
            foreach (var period in TimeWindow.Union(ImportedPeriods()))
            {
                var revisions = new UsgsQuery(_box, period.From, period.To) { UpdatedAfter = period.To - Overlap };
                await FetchAndStoreAsync(_client.CreateReader(), revisions, cancellation);
            }
        }

        // The cursor moves only once every part is stored.
        if (_reconciler?.HasLostNewestReports != true)
        {
            var from = cursor ?? new[] { query.Start, upTo.AddSeconds(-1) }.Min();
            await StoreAsync(new ReportBatch { Coverage = CreateCoverage(new TimeWindow(from, upTo)) }, cancellation);
        }

        return PollOutcome.Done;
    }

    /// <summary>Asking for deletions over decades is slow at USGS, so neither new events nor the coverage wait for it.</summary>
    private async Task<PollOutcome> SweepOlderChangesAsync(CancellationToken cancellation)
    {
        var startedAt = Clock.GetUtcNow();
        var end = startedAt - RecentWindow + TimeSpan.FromDays(1);
        if (SweptUntil is null || end <= _options.HistoryStart || startedAt < _nextOlderSweepAt)
        {
            return PollOutcome.Idle;
        }

        var query = new UsgsQuery(WideBox, _options.HistoryStart, end) { UpdatedAfter = _olderSweptUntil - Overlap };
        _olderSweptUntil = await FetchAndStoreAsync(_olderChangesReader, query, cancellation);

        // A server that struggles with it is kept busy for at most a tenth of the time.
        _nextOlderSweepAt = startedAt + (10 * (Clock.GetUtcNow() - startedAt));
        return PollOutcome.Done;
    }

    private async Task<PollOutcome> DownloadHistoryAsync(CancellationToken cancellation)
    {
        if (MissingHistory() is not [.., var gap])
        {
            return PollOutcome.Idle;
        }

        var start = gap.To - gap.From > HistoryWindow ? gap.To - HistoryWindow : gap.From;
        await _client.FetchAsync(
            _historyReader,
            new UsgsQuery(_box, start, gap.To) { MinMagnitude = _options.HistoryMinMagnitude },
            async (reply, whole) =>
            {
                await StoreAsync(reply with { Coverage = whole is null ? null : CreateCoverage(whole.Value) }, cancellation);
                if (whole is not null)
                {
                    MarkWorkingUnlessFailing();
                    var progress = HistoryProgress ?? 1;
                    LogProgress(_logger, progress, whole.Value.From, reply.Reports.Count);
                }
            },
            cancellation);
        return PollOutcome.MoreToDo;
    }

    private async Task<PollOutcome> ReconcileAsync(UsgsReconciler reconciler, CancellationToken cancellation)
    {
        _pollsUntilReconciliation--;
        if (_pollsUntilReconciliation > 0 || TimeWindow.Union(Periods(Report.UsgsSource)) is not [.., var newest] periods)
        {
            return PollOutcome.Idle;
        }

        // The feed may have brought events since the last sweep that worked.
        await reconciler.RunAsync([.. periods.SkipLast(1), newest with { To = Clock.GetUtcNow() }], cancellation);
        _pollsUntilReconciliation = _options.PollsPerComparison;
        return PollOutcome.Done;
    }

    private Task<DateTimeOffset> FetchAndStoreAsync(PeriodReader reader, UsgsQuery query, CancellationToken cancellation) =>
        _client.FetchAsync(reader, query, (reply, _) => StoreAsync(reply, cancellation), cancellation);

    private Coverage CreateCoverage(TimeWindow period) => new(Report.UsgsSource, _box, _options.HistoryMinMagnitude, period);

    private IEnumerable<TimeWindow> Periods(string source) => Sink.Coverage
        .Where(coverage => coverage.Source == source && coverage.Spans(_box, _options.HistoryMinMagnitude))
        .Select(coverage => coverage.Period);

    private IEnumerable<TimeWindow> ImportedPeriods() => Sink.Coverage
        .Where(x => x.Source == Coverage.FileSource && _options.Regions.All(region => x.Spans(region, _options.ModelledMinMagnitude)))
        .Select(coverage => coverage.Period);

    private IReadOnlyList<TimeWindow> MissingHistory() => SweptUntil is { } end
        ? new TimeWindow(_options.HistoryStart, end).Except(Periods(Report.UsgsSource).Concat(ImportedPeriods()))
        : [];
}
