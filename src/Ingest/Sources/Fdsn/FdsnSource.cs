using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sources.Fdsn;

/// <summary>
/// Polls any FDSN event service. Many cannot list what has changed, so each poll reads the last two days again, and every fifteenth poll
/// the rest of the last thirty. They do not list deletions either, so an event that is missing is looked up.
/// </summary>
public sealed class FdsnSource : PollingSource
{
    private const int PollsPerMonthRead = 15;
    private const double RecentDays = 2;
    private const double MonthDays = 30;
    private const double HistoryStepDays = 365;

    private readonly FdsnOptions _options;
    private readonly IReportArchive _archive;
    private readonly GeoBox _box;
    private readonly FdsnClient _client;
    private readonly MissingReportResolver _resolver;
    private readonly Rereading _recent;
    private readonly Rereading _month;
    private readonly PeriodReader _historyReader;
    private int _pollsUntilMonthRead;
    private Coverage? _recentCoverage;

    public FdsnSource(
        FdsnOptions options, HttpClient http, IReportSink sink, IReportArchive archive, SourceHealth health, TimeProvider clock)
        : base(options.Name, options.PollInterval, sink, health, clock)
    {
        _options = options;
        _archive = archive;
        _box = GeoBox.Around(options.Regions.Select(RegionForecaster.TriggerBounds));
        _client = new FdsnClient(options, _box, http, clock);
        _resolver = new MissingReportResolver(options.Name, options.Source, archive, _client.LookUpAsync, StoreAsync);
        _recent = new Rereading(_client.CreateReader());
        _month = new Rereading(_client.CreateReader());
        _historyReader = _client.CreateReader();
        AddJob(new PollingJob("reading the last 30 days", ReadMonthAsync));
        AddJob(new PollingJob("downloading the history", DownloadHistoryAsync));
        AddJob(new QuietSourceDetector(options.Source, archive, health, clock).CreateJob());
    }

    private protected override double? HistoryProgress => MissingHistory().Sum(gap => gap.Days) is var missingDays and > 0
        ? 1 - (missingDays / (Clock.GetUtcNow() - _options.HistoryStart!.Value).TotalDays)
        : null;

    private protected override async Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation)
    {
        var now = Clock.GetUtcNow();
        var period = new TimeWindow(now.AddDays(-RecentDays), now);
        await RereadAsync(_recent, period, cancellation);
        _recentCoverage = CreateCoverage(period);
        await StoreRecentCoverageAsync(cancellation);
        MarkPollAnswered();
        return false;
    }

    private async Task<PollOutcome> ReadMonthAsync(CancellationToken cancellation)
    {
        _pollsUntilMonthRead--;
        if (_pollsUntilMonthRead > 0)
        {
            return PollOutcome.Idle;
        }

        // The rows have no update times, so a slow reply must not cover the newest events, whose revisions it could undo.
        var now = Clock.GetUtcNow();
        var period = new TimeWindow(now.AddDays(-MonthDays), now.AddDays(-RecentDays).AddHours(1));
        await RereadAsync(_month, period, cancellation);
        await StoreAsync(new ReportBatch { Coverage = CreateCoverage(period) }, cancellation);
        await StoreRecentCoverageAsync(cancellation);
        _pollsUntilMonthRead = _month.NotFoundIds.Count > 0 ? 1 : PollsPerMonthRead;
        return PollOutcome.Done;
    }

    private async Task<PollOutcome> DownloadHistoryAsync(CancellationToken cancellation)
    {
        if (MissingHistory() is not [.., var gap])
        {
            return PollOutcome.Idle;
        }

        var period = gap.Days > HistoryStepDays ? gap with { From = gap.To.AddDays(-HistoryStepDays) } : gap;
        if (await ReadAsync(_historyReader, period, cancellation) is { Reports: [] })
        {
            await _resolver.ConfirmEmptyReplyAsync(cancellation);
        }

        await StoreAsync(new ReportBatch { Coverage = CreateCoverage(period) }, cancellation);
        return PollOutcome.MoreToDo;
    }

    /// <summary>Reads a period again, and withdraws the reports that the server does not find at two reads in a row.</summary>
    private async Task RereadAsync(Rereading state, TimeWindow period, CancellationToken cancellation)
    {
        var notFoundBefore = state.NotFoundIds;
        state.NotFoundIds = [];
        var expected = _archive.Standing(_options.Source, period, int.MaxValue)
            .Where(x => _box.Contains(x.Origin.Epicentre) && x.Origin.Magnitude >= _options.MinMagnitude)
            .ToList();
        var listed = await ReadAsync(state.Reader, period, cancellation);
        if (listed.Reports.Count + expected.Count == 0 && _options.HistoryStart is not null)
        {
            await _resolver.ConfirmEmptyReplyAsync(cancellation);
        }

        var notFound = await _resolver.ResolveAsync(expected, listed, cancellation);
        await StoreAsync(new ReportBatch { Withdrawals = notFound.FindAll(x => notFoundBefore.Contains(x.Id)) }, cancellation);
        state.NotFoundIds = [.. notFound.Select(x => x.Id).Except(notFoundBefore)];
    }

    /// <summary>Stores each reply as it comes, and returns all that was listed.</summary>
    private async Task<ReportBatch> ReadAsync(PeriodReader reader, TimeWindow period, CancellationToken cancellation)
    {
        var replies = new List<ReportBatch>();
        await _client.FetchAsync(
            reader,
            period,
            reply =>
            {
                replies.Add(reply);
                return StoreAsync(reply, cancellation);
            },
            cancellation);
        var all = ReportBatch.Join(replies);
        return all with { Reports = [.. all.Reports.DistinctBy(report => report.Id)] };
    }

    /// <summary>After an outage, the data must not count as fresh before the days behind the last two have been read too.</summary>
    private async Task StoreRecentCoverageAsync(CancellationToken cancellation)
    {
        if (_recentCoverage is { Period: var period } coverage
            && Uncovered(new TimeWindow(period.To.AddDays(1 - MonthDays), period.From)).Count == 0)
        {
            await StoreAsync(new ReportBatch { Coverage = coverage }, cancellation);
        }
    }

    private Coverage? CreateCoverage(TimeWindow period) =>
        _options.HistoryStart is null ? null : new Coverage(_options.Source, _box, _options.MinMagnitude, period);

    /// <summary>The history ends a day inside the month that is read again, so that the two always meet.</summary>
    private List<TimeWindow> MissingHistory()
    {
        if (_options.HistoryStart is not { } start)
        {
            return [];
        }

        // The end moves with the clock. Until the month has been read, following it closely would mean one request after another.
        var end = Clock.GetUtcNow().AddDays(1 - MonthDays);
        return [.. Uncovered(new TimeWindow(start, end)).Where(gap => gap.To < end || gap.To - gap.From >= TimeSpan.FromHours(1))];
    }

    private IReadOnlyList<TimeWindow> Uncovered(TimeWindow period) =>
        period.Except(Sink.Coverage.Where(x => x.Source == _options.Source && x.Spans(_box, _options.MinMagnitude)).Select(x => x.Period));

    /// <summary>What one of the repeated reads remembers from one time to the next.</summary>
    private sealed class Rereading(PeriodReader reader)
    {
        public PeriodReader Reader => reader;

        public HashSet<string?> NotFoundIds { get; set; } = [];
    }
}
