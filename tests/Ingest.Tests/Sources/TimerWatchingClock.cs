using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Ingest.Tests.Sources;

/// <summary>A fake clock that a test advances only once the code under test has started to wait.</summary>
internal sealed class TimerWatchingClock() : FakeTimeProvider(Synthetic.Start)
{
    private readonly Channel<TimeSpan> _timers = Channel.CreateUnbounded<TimeSpan>();

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new WatchedTimer(base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, period), _timers);
        timer.Change(dueTime, period);
        return timer;
    }

    /// <summary>Waits for the next timer whose length in seconds matches, and returns that length.</summary>
    public async Task<TimeSpan> NextTimerAsync(Func<double, bool> matches)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        return await _timers.Reader.ReadAllAsync(deadline.Token).FirstAsync(length => matches(length.TotalSeconds));
    }

    public async Task FireNextTimerAsync(Func<double, bool> matches) => Advance(await NextTimerAsync(matches));

    /// <summary>Polly creates the timer of a timeout stopped, and starts it with <see cref="Change"/>.</summary>
    private sealed class WatchedTimer(ITimer inner, ChannelWriter<TimeSpan> started) : ITimer
    {
        public bool Change(TimeSpan dueTime, TimeSpan period) =>
            inner.Change(dueTime, period) && (dueTime == Timeout.InfiniteTimeSpan || started.TryWrite(dueTime));

        public void Dispose() => inner.Dispose();

        public ValueTask DisposeAsync() => inner.DisposeAsync();
    }
}
