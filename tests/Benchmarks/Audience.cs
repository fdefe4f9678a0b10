namespace Aftershock.Benchmarks;

/// <summary>Viewers that follow the stream, and fetch a region's map every ten seconds as a page does in a busy sequence.</summary>
internal sealed class Audience : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly List<Task> _work = [];
    private readonly HttpClient _http;
    private readonly int[] _alertsHeard;

    private Audience(Uri url, int viewers)
    {
        _http = new HttpClient { BaseAddress = url };
        _alertsHeard = new int[viewers];
    }

    public static async Task<Audience> GatherAsync(Uri url, int viewers)
    {
        var audience = new Audience(url, viewers);
        audience._http.DefaultRequestHeaders.AcceptEncoding.ParseAdd("br");
        for (var i = 0; i < viewers; i++)
        {
            audience._work.Add(audience.FollowAsync(i, await audience._http.GetStreamAsync("api/v1/stream")));
            audience._work.Add(audience.FetchAsync(TimeSpan.FromSeconds(10.0 * i / viewers)));
        }

        return audience;
    }

    public Task CheckAllHeardAsync(int alerts) =>
        Expect.Eventually(() => _alertsHeard.All(count => count == alerts), "every viewer to hear every alert");

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _http.Dispose();
        _stop.Dispose();
        Xunit.Assert.DoesNotContain(_work, task => task.Exception?.InnerException is HttpRequestException);
    }

    // Bytes are searched and not parsed, since the viewers share two cores with the monitor.
    private async Task FollowAsync(int viewer, Stream stream)
    {
        var buffer = new byte[32 << 10];
        var kept = 0;
        var mark = "event: alert\n"u8.ToArray();
        while (await stream.ReadAsync(buffer.AsMemory(kept), _stop.Token) is var read and > 0)
        {
            var length = kept + read;
            _alertsHeard[viewer] += buffer.AsSpan(0, length).Count(mark);
            kept = Math.Min(length, mark.Length - 1);
            buffer.AsSpan(length - kept, kept).CopyTo(buffer);
        }
    }

    private async Task FetchAsync(TimeSpan first)
    {
        for (var wait = first; ; wait = TimeSpan.FromSeconds(10))
        {
            await Task.Delay(wait, _stop.Token);
            await _http.GetByteArrayAsync("api/v1/regions/sulawesi/map", _stop.Token);
        }
    }
}
