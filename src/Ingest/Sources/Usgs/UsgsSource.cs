using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Aftershock.Ingest.Sources.Usgs;

/// <summary>
/// Follows the USGS catalogue. Each poll asks for whatever changed since the last, however long ago that was, and any history
/// that is missing is downloaded between polls, newest first. All it remembers is the coverage stored with the reports,
/// so it resumes after any stop.
/// </summary>
public sealed partial class UsgsSource : BackgroundService
{
    private const double PollMarginKm = 300;

    // Replies are cached for a minute, and an update takes some time to become searchable.
    private static readonly TimeSpan Overlap = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan FirstWindow = TimeSpan.FromDays(30);
    private static readonly TimeSpan HistoryWindow = TimeSpan.FromDays(730);
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private readonly UsgsOptions _options;
    private readonly IReportSink _sink;
    private readonly SourceHealth _health;
    private readonly TimeProvider _clock;
    private readonly ILogger _logger;
    private readonly UsgsClient _client;
    private readonly GeoBox _box;

    public UsgsSource(UsgsOptions options, HttpClient http, IReportSink sink, SourceHealth health, TimeProvider clock, ILogger logger)
    {
        (_options, _sink, _health, _clock, _logger) = (options, sink, health, clock, logger);
        _client = new UsgsClient(http, options.Url, clock);
        _box = GeoBox.Around(options.Regions.Select(RegionForecaster.TriggerBounds));
        health.Starting();
    }

    /// <summary>Polls once, then downloads history until it is whole or the next poll is due.</summary>
    /// <returns>When to do so again.</returns>
    internal async Task<DateTimeOffset> StepAsync(CancellationToken cancellation)
    {
        var next = _clock.GetUtcNow() + _options.PollInterval;
        try
        {
            await PollAsync(cancellation);
            for (var first = true; MissingHistory() is [.., var newest] && (first || _clock.GetUtcNow() < next); first = false)
            {
                await DownloadAsync(newest, cancellation);
            }

            return MissingHistory().Count > 0 ? _clock.GetUtcNow() : next;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            if (error is InvalidInputException)
            {
                _health.Reject(new Skipped("USGS reply", error.Message));
            }

            _health.Failed(error is InvalidInputException ? $"malformed reply: {error.Message}" : error.Message);
            var asked = (error as UsgsException)?.RetryAfter ?? TimeSpan.Zero;
            return new[] { next, _clock.GetUtcNow() + (asked < LongestPause ? asked : LongestPause) }.Max();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var pause = await StepAsync(stoppingToken) - _clock.GetUtcNow();

            // The upper limit keeps a clock that was set back from stopping the polls.
            await Task.Delay(
                TimeSpan.FromTicks(Math.Clamp(pause.Ticks, 0, Math.Max(LongestPause.Ticks, _options.PollInterval.Ticks))),
                _clock, stoppingToken);
        }
    }

    [LoggerMessage(
        LogLevel.Information, "USGS history: {Progress:0%} downloaded, back to {Start:yyyy-MM-dd} ({Events} events in this part)")]
    private static partial void LogProgress(ILogger logger, double progress, DateTimeOffset start, int events);

    private async Task PollAsync(CancellationToken cancellation)
    {
        var upTo = _clock.GetUtcNow();
        var cursor = OwnPeriods().Max(period => (DateTimeOffset?)period.To);

        // Filters apply to current values, so only a wider query sees an event that was revised out of the box.
        var query = cursor is null
            ? new UsgsQuery(_box, upTo - FirstWindow, null) { MinMagnitude = _options.HistoryMinMagnitude }
            : new UsgsQuery(_box.Expand(PollMarginKm), _options.HistoryStart, null) { UpdatedAfter = cursor - Overlap };
        await _client.FetchAsync(
            query,
            reply =>
            {
                // Our clock may be ahead of USGS's, and a cached reply is older than our question.
                upTo = reply.GeneratedAt < upTo ? reply.GeneratedAt.Value : upTo;
                return StoreAsync(reply.Batch, null, cancellation);
            },
            cancellation);

        // An imported file is no newer than its last event, and USGS may have revised or deleted any of them since.
        foreach (var period in cursor is null ? TimeWindow.Union(ImportedPeriods()) : [])
        {
            var revisions = new UsgsQuery(_box, period.From, period.To) { UpdatedAfter = period.To - Overlap };
            await _client.FetchAsync(revisions, reply => StoreAsync(reply.Batch, null, cancellation), cancellation);
        }

        // The cursor moves only once every part is stored.
        var from = cursor ?? new[] { query.Start, upTo.AddSeconds(-1) }.Min();
        await StoreAsync(new ReportBatch(), new TimeWindow(from, upTo), cancellation);

        // While it is the download that fails, a poll that works is no recovery.
        if (Progress() is var progress && (progress is null || _health.Status.State != SourceState.Failing))
        {
            _health.Working(progress);
        }
    }

    private Task DownloadAsync(TimeWindow gap, CancellationToken cancellation)
    {
        var start = gap.To - gap.From > HistoryWindow ? gap.To - HistoryWindow : gap.From;
        return _client.FetchAsync(
            new UsgsQuery(_box, start, gap.To) { MinMagnitude = _options.HistoryMinMagnitude },
            async reply =>
            {
                await StoreAsync(reply.Batch, new TimeWindow(reply.Query.Start, reply.Query.End!.Value), cancellation);
                var progress = Progress();
                _health.Working(progress);
                LogProgress(_logger, progress ?? 1, reply.Query.Start, reply.Batch.Reports.Count);
            },
            cancellation);
    }

    private async Task StoreAsync(ReportBatch batch, TimeWindow? covered, CancellationToken cancellation)
    {
        // In small parts, so that a live report never waits long behind the history.
        const int ReportsPerPart = 500;
        foreach (var part in batch.Reports.Chunk(ReportsPerPart))
        {
            await _sink.StoreAsync(new ReportBatch { Reports = part }, cancellation);
        }

        if (covered is not null || batch.Withdrawals.Count > 0)
        {
            var coverage = covered is { } period ? new Coverage(Report.UsgsSource, _box, _options.HistoryMinMagnitude, period) : null;
            await _sink.StoreAsync(new ReportBatch { Withdrawals = batch.Withdrawals, Coverage = coverage }, cancellation);
        }

        _health.Stored(batch);
    }

    private IEnumerable<TimeWindow> OwnPeriods() => _sink.Coverage
        .Where(coverage => coverage.Source == Report.UsgsSource && coverage.Spans(_box, _options.HistoryMinMagnitude))
        .Select(coverage => coverage.Period);

    private IEnumerable<TimeWindow> ImportedPeriods() => _sink.Coverage
        .Where(x => x.Source == Coverage.FileSource && _options.Regions.All(region => x.Spans(region, _options.ModelledMinMagnitude)))
        .Select(coverage => coverage.Period);

    private IReadOnlyList<TimeWindow> MissingHistory()
    {
        var own = OwnPeriods().ToList();
        return new TimeWindow(_options.HistoryStart, own.Max(period => period.To)).Except(own.Concat(ImportedPeriods()));
    }

    private double? Progress() => MissingHistory() is { Count: > 0 } gaps
        ? Math.Clamp(1 - (gaps.Sum(gap => gap.Days) / (_clock.GetUtcNow() - _options.HistoryStart).TotalDays), 0, 1)
        : null;
}
