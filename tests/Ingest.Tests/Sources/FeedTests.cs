using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Bmkg;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Ingest.Tests.Sources;

public sealed class FeedTests : IDisposable
{
    private static readonly DateTimeOffset Now = Synthetic.Years(3).To;

    private readonly FakeTimeProvider _clock = new(Now);
    private readonly MemoryCatalog _catalog = new();
    private readonly HttpClient _http = new();
    private readonly SourceHealth _health;

    public FeedTests() => _health = new SourceHealth("feed", _clock, NullLogger.Instance);

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task A_bmkg_revision_replaces_its_first_bulletin_while_another_feed_is_broken()
    {
        var time = Now.AddMinutes(-5);
        var feed = FeedStandIn.Bmkg((time, -7.59, 122.26, 7.5));
        await using var bmkg = new FeedStandIn(request => (200, request.Path == "/DataMKG/TEWS/gempadirasakan.json" ? "<html>" : feed));
        using var source = new BmkgSource(new BmkgOptions { Url = bmkg.Url }, _http, _catalog, _health, _clock);
        await PollAndFailAsync();
        var first = _catalog.Events.Single();

        feed = FeedStandIn.Bmkg((time.AddSeconds(9), -7.7, 122.3, 6.6), (time.AddSeconds(-2), -7.5, 122.2, 7.3));
        await PollAndFailAsync();
        feed = FeedStandIn.Bmkg((time, -7.59, 122.26, 7.5));
        await PollAndFailAsync();

        Assert.Equal(
            [(first.Id, 7.3, 2), (first.Id + 1, 6.6, 1)],
            _catalog.Events.Select(x => (x.Id, x.Preferred.Origin.Magnitude.Value, x.ReportCount)));
        Assert.Equal((SourceState.Failing, "<html>"), (_health.Status.State, _catalog.Rejections[0].Content));
        Assert.Empty(_catalog.Coverage);

        async Task PollAndFailAsync()
        {
            await Assert.ThrowsAsync<MalformedReplyException>(() => source.StepAsync(default));
            _clock.Advance(TimeSpan.FromMinutes(1));
        }
    }
}
