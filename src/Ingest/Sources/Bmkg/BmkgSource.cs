using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources.Bmkg;

/// <summary>
/// Follows BMKG's lists of the latest strong and felt earthquakes. They are not a whole catalogue, so they cover no period.
/// </summary>
public sealed class BmkgSource(BmkgOptions options, HttpClient http, IReportSink sink, SourceHealth health, TimeProvider clock)
    : PollingSource("BMKG", options.PollInterval, sink, health, clock)
{
    private static readonly string[] Feeds = ["gempaterkini", "gempadirasakan", "autogempa"];

    private readonly FeedClient _client = new("BMKG", http, clock);

    private protected override async Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation)
    {
        var now = Clock.GetUtcNow();
        var urls = Feeds.Select(feed => new Uri($"{options.Url.AbsoluteUri.TrimEnd('/')}/DataMKG/TEWS/{feed}.json"))
            .Append(options.LiveUrl);

        // Side by side, so that one broken feed costs only its own rows. Where they differ in one poll, the first listed is preferred.
        await Task.WhenAll(urls.OfType<Uri>().Select((url, i) => ReadAsync(url, now.AddMilliseconds(-i), cancellation)));
        Health.MarkWorking();
        return false;
    }

    private async Task ReadAsync(Uri url, DateTimeOffset seenAt, CancellationToken cancellation)
    {
        var reading = new ReadOptions { Now = seenAt };
        var batch = await _client.GetAsync(
            url,
            FeedClient.PatienceFor(options.PollInterval),
            body => body.Length == 0 ? new ReportBatch() : CatalogFile.ReadReply($"BMKG {url.Segments[^1]}", body, reading),
            cancellation);

        // A row without an id is dated by when it was first seen, which is all that shows it to revise an earlier one.
        var stamp = DateTimeOffset.FromUnixTimeMilliseconds(seenAt.ToUnixTimeMilliseconds());
        await StoreAsync(
            url == options.LiveUrl
                ? batch
                : batch with { Reports = [.. batch.Reports.Select(report => report with { UpdatedAt = stamp })], MayBeOutdated = true },
            cancellation);
    }
}
