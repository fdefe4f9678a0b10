namespace Aftershock.Host.Exercises;

/// <summary>A clock that starts at the present and runs some times faster. Its timers run as much faster.</summary>
internal sealed class FastClock(TimeProvider real, double speed) : TimeProvider
{
    private readonly DateTimeOffset _start = real.GetUtcNow();
    private readonly long _startTimestamp = real.GetTimestamp();

    public override DateTimeOffset GetUtcNow() => _start + (real.GetElapsedTime(_startTimestamp) * speed);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        real.CreateTimer(callback, state, Shorten(dueTime), Shorten(period));

    private TimeSpan Shorten(TimeSpan span) => span == Timeout.InfiniteTimeSpan ? span : span / speed;
}
