namespace Aftershock.Host.Tests.BadDays;

/// <summary>
/// A clock that runs each timer at its own time, on the thread that advances it. FakeTimeProvider jumps to the end first, so under it a
/// retry would wait for a whole step of some hours.
/// </summary>
internal sealed class SimulationClock(DateTimeOffset start) : TimeProvider
{
    // Rounding the delays up hides the jitter of the sources' retries, which has no seed.
    private const double TimerStepSeconds = 10;

    private readonly List<Timer> _timers = [];
    private DateTimeOffset _now = start;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override DateTimeOffset GetUtcNow() => _now;

    public override long GetTimestamp() => _now.UtcTicks;

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Timer(this, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    public void AdvanceTo(DateTimeOffset time)
    {
        while (_timers.MinBy(timer => timer.DueAt) is { } next && next.DueAt <= time)
        {
            _timers.Remove(next);
            _now = next.DueAt;
            next.Run();
        }

        _now = time;
    }

    /// <summary>Work that waits for a timer then never goes on, as in a process that was killed.</summary>
    public void DropTimers() => _timers.Clear();

    private sealed class Timer(SimulationClock clock, Action run) : ITimer
    {
        public Action Run => run;

        public DateTimeOffset DueAt { get; private set; }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            if (period > TimeSpan.Zero)
            {
                throw new NotSupportedException("the simulation runs periodic work itself");
            }

            Dispose();
            if (dueTime != Timeout.InfiniteTimeSpan)
            {
                DueAt = clock._now.AddSeconds(Math.Max(1, Math.Ceiling(dueTime.TotalSeconds / TimerStepSeconds)) * TimerStepSeconds);
                clock._timers.Add(this);
            }

            return true;
        }

        public void Dispose() => clock._timers.Remove(this);

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
