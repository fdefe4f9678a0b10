using System.Net;
using System.Runtime.ExceptionServices;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Sources.Bmkg;

/// <summary>
/// Polls BMKG's lists of the latest strong and felt earthquakes. They are not a whole catalogue, so they give no coverage.
/// If the sink is also an <see cref="IReportArchive"/>, a row that was revised during a restart is recognised too.
/// </summary>
public sealed class BmkgSource(BmkgOptions options, HttpClient http, IReportSink sink, SourceHealth health, TimeProvider clock)
    : PollingSource("BMKG", options.PollInterval, sink, health, clock)
{
    private const string LiveFeed = "live";
    private const int MaxRecalledReports = 1000;

    // The feeds explain each other's changes, so a reply waits this long for the others.
    private static readonly TimeSpan MaxWaitForOtherFeeds = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxFeedPause = TimeSpan.FromHours(1);

    private readonly FeedClient _client = new("BMKG", http, options.PollInterval, clock);
    private readonly List<Feed> _feeds = CreateFeeds(options);
    private BmkgRevisionTracker? _revisions;

    /// <summary>A request that is still open when the next poll is due carries on beside it, so a stalled feed delays no other.</summary>
    private protected override async Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation)
    {
        foreach (var feed in _feeds.Where(feed => feed.PausedUntil <= Clock.GetUtcNow()))
        {
            feed.Request ??= ReadAsync(feed.Url, cancellation);
        }

        var finished = new List<Feed>();
        await WaitAsync(Task.WhenAll(OpenRequests()), Clock.GetUtcNow() + MaxWaitForOtherFeeds, cancellation);
        finished.AddRange(await StoreFinishedAsync(cancellation));
        while (OpenRequests() is { Count: > 0 } open && Clock.GetUtcNow() < next)
        {
            await WaitAsync(Task.WhenAny(open), next, cancellation);
            finished.AddRange(await StoreFinishedAsync(cancellation));
        }

        ThrowIfAnyFeedFails(finished);
        if (finished.Count > 0)
        {
            Health.MarkWorking();
        }

        return false;
    }

    /// <summary>Where the feeds disagree, the first wins.</summary>
    private static List<Feed> CreateFeeds(BmkgOptions options)
    {
        List<string> names = [BmkgRevisionTracker.StrongFeed, BmkgRevisionTracker.FeltFeed, BmkgRevisionTracker.LatestFeed];
        var feeds = names.ConvertAll(name => new Feed(name, new Uri($"{options.Url.AbsoluteUri.TrimEnd('/')}/DataMKG/TEWS/{name}.json")));
        if (options.LiveUrl is { } url)
        {
            feeds.Add(new Feed(LiveFeed, url));
        }

        return feeds;
    }

    private List<Task<Reply>> OpenRequests() => [.. _feeds.Select(feed => feed.Request).OfType<Task<Reply>>()];

    private async Task WaitAsync(Task task, DateTimeOffset deadline, CancellationToken cancellation)
    {
        // The upper limit keeps a clock that was set back from stopping the polls.
        var timeout = TimeSpan.FromTicks(Math.Clamp((deadline - Clock.GetUtcNow()).Ticks, 0, options.PollInterval.Ticks));
        await task.WaitAsync(timeout, Clock, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
    }

    private Task<Reply> ReadAsync(Uri url, CancellationToken cancellation)
    {
        var name = $"BMKG {url.Segments[^1]}";
        return _client.GetAsync(url, Read, cancellation);

        Reply Read(byte[] body)
        {
            var warnings = new List<Skipped>();
            var reading = new ReadOptions { Now = Clock.GetUtcNow(), Warn = text => warnings.Add(new Skipped(name, text)) };
            return new Reply(body.Length == 0 ? new ReportBatch() : CatalogFile.ReadReply(name, body, reading), warnings);
        }
    }

    /// <summary>Stores the replies that have arrived, and returns the feeds whose requests have ended, well or badly.</summary>
    private async Task<List<Feed>> StoreFinishedAsync(CancellationToken cancellation)
    {
        var finished = _feeds.FindAll(feed => feed.Request is { IsCompleted: true });
        var replies = new List<(string Feed, ReportBatch Batch)>();
        var warnings = new List<Skipped>();
        foreach (var feed in finished)
        {
            try
            {
                var reply = await feed.Request!;
                replies.Add((feed.Name, reply.Batch));
                warnings.AddRange(reply.Warnings);
                feed.Error = null;
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                feed.Error = error;
            }

            feed.Request = null;
        }

        var now = Clock.GetUtcNow();
        _revisions ??= new BmkgRevisionTracker(RecallReports(now));
        var batches = _revisions.Observe(replies.FindAll(reply => reply.Feed != LiveFeed), now);

        // Corrections go first, so that a revised row never stands beside its earlier version.
        if (_revisions.Corrections is { Count: > 0 } corrections)
        {
            await Sink.StoreAsync(new ReportBatch { Reports = corrections, IsCurrent = true }, cancellation);
        }

        _revisions.MarkCorrectionsStored();
        batches.AddRange(replies.Where(reply => reply.Feed == LiveFeed).Select(reply => reply.Batch));
        batches.Add(new ReportBatch { Skipped = warnings });
        foreach (var batch in batches)
        {
            await StoreAsync(batch, cancellation);
        }

        return finished;
    }

    private IReadOnlyList<Report> RecallReports(DateTimeOffset now)
    {
        var period = new TimeWindow(now - BmkgRevisionTracker.Memory, now.AddDays(1));
        return Sink is IReportArchive archive ? archive.Standing(Report.BmkgSource, period, MaxRecalledReports) : [];
    }

    /// <summary>The source is failing until every feed that failed has answered again.</summary>
    private void ThrowIfAnyFeedFails(List<Feed> finished)
    {
        Exception? failure = null;
        foreach (var feed in finished)
        {
            // If this were thrown as it is, the polling loop would pause the feeds that work too.
            if (_feeds.Exists(other => other.Error is null) && feed.Error is FeedException error && RequestedPause(error) is { } pause)
            {
                feed.PausedUntil = Clock.GetUtcNow() + (pause < MaxFeedPause ? pause : MaxFeedPause);
            }
            else
            {
                failure ??= feed.Error;
            }
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        if (_feeds.Find(feed => feed.Error is not null)?.Error is { } earlier)
        {
            throw new IOException(earlier.Message, earlier);
        }
    }

    private TimeSpan? RequestedPause(FeedException error) =>
        error.RetryAfter ?? (error.Status == HttpStatusCode.TooManyRequests ? 2 * options.PollInterval : null);

    private sealed record Reply(ReportBatch Batch, List<Skipped> Warnings);

    private sealed class Feed(string name, Uri url)
    {
        public string Name { get; } = name;

        public Uri Url { get; } = url;

        public Task<Reply>? Request { get; set; }

        /// <summary>Why the last request failed, or null if it did not.</summary>
        public Exception? Error { get; set; }

        public DateTimeOffset PausedUntil { get; set; }
    }
}
