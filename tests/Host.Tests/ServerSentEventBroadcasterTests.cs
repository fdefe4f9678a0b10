using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.RegularExpressions;
using Aftershock.Host.Api;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

public sealed partial class ServerSentEventBroadcasterTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly ServerSentEventBroadcaster _feed;

    public ServerSentEventBroadcasterTests() => _feed = new ServerSentEventBroadcaster(_clock);

    [Fact]
    public async Task A_viewer_that_resumes_gets_the_news_it_missed_and_only_the_latest_state()
    {
        _feed.Publish("alert", () => "1");
        var opening = await FirstWriteAsync(null);
        _feed.SetState("forecast", () => throw new InvalidOperationException("nobody needs this one"));
        _feed.Publish("alert", () => "2");
        _feed.SetState("forecast", () => "new");
        _feed.Publish("notice", () => "3");

        Assert.Equal(["ready {}"], Events(opening));
        Assert.Equal(["forecast new", "ready {}", "alert 2", "notice 3"], Events(await FirstWriteAsync(LastId(opening))));
    }

    [Fact]
    public async Task One_that_missed_too_much_or_knew_an_earlier_run_is_told_to_start_afresh()
    {
        var id = LastId(await FirstWriteAsync(null));
        Tell(ServerSentEventBroadcaster.MaxEventsKept);
        Assert.Equal(ServerSentEventBroadcaster.MaxEventsKept + 1, Events(await FirstWriteAsync(id)).Count);

        Tell(1);
        Assert.Equal(["reset {}"], Events(await FirstWriteAsync(id)));
        Assert.Equal(["reset {}"], Events(await FirstWriteAsync("earlier-0")));
    }

    [Fact]
    public async Task A_viewer_that_stops_reading_is_dropped_with_nothing_more_buffered_for_it()
    {
        var socket = new Pipe(new PipeOptions(pauseWriterThreshold: 10, resumeWriterThreshold: 5));
        var following = _feed.StreamToAsync(socket.Writer, null, default);
        Tell(100);
        _clock.Advance(ServerSentEventBroadcaster.WriteTimeout - TimeSpan.FromSeconds(1));
        Assert.Equal(1, _feed.Viewers);

        _clock.Advance(TimeSpan.FromSeconds(1));
        await following;
        Assert.Equal(0, _feed.Viewers);
        Assert.Equal(["ready {}"], Events(Encoding.UTF8.GetString((await socket.Reader.ReadAsync()).Buffer.ToArray())));
    }

    private static List<string> Events(string text) => [.. Event().Matches(text).Select(x => $"{x.Groups[1]} {x.Groups[2]}")];

    private static string LastId(string text) => text.Split('\n').Last(line => line.StartsWith("id: ", StringComparison.Ordinal))[4..];

    [GeneratedRegex("event: (.*)\ndata: (.*)\n")]
    private static partial Regex Event();

    private void Tell(int count) => Enumerable.Range(0, count).ToList().ForEach(i => _feed.Publish("earthquake", () => $"{i}"));

    private async Task<string> FirstWriteAsync(string lastId)
    {
        using var gone = new CancellationTokenSource();
        var socket = new Pipe(new PipeOptions(pauseWriterThreshold: 0));
        var following = _feed.StreamToAsync(socket.Writer, lastId, gone.Token);
        var text = Encoding.UTF8.GetString((await socket.Reader.ReadAsync()).Buffer.ToArray());
        await gone.CancelAsync();
        await following;
        return text;
    }
}
