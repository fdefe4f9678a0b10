namespace Aftershock.Host.Exercises;

/// <summary>An exercise's time, which can be paused and sped up. Timers made from it still run in real time.</summary>
internal sealed class ExerciseClock(TimeProvider real, DateTimeOffset start, double speed) : TimeProvider
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(50);

    // At the highest speeds the calendar would run out.
    private static readonly DateTimeOffset End = new(9000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Lock _lock = new();
    private DateTimeOffset _anchor = start;
    private long _anchorTimestamp = real.GetTimestamp();

    public double Speed { get; private set; } = speed;

    public bool Paused { get; private set; }

    public override DateTimeOffset GetUtcNow()
    {
        lock (_lock)
        {
            var days = Paused ? 0 : real.GetElapsedTime(_anchorTimestamp).TotalDays * Speed;
            return _anchor.AddDays(Math.Min(days, (End - _anchor).TotalDays));
        }
    }

    /// <summary>What is left out stays as it is.</summary>
    public void Set(double? speed = null, bool? paused = null, DateTimeOffset? time = null)
    {
        lock (_lock)
        {
            _anchor = time ?? GetUtcNow();
            _anchorTimestamp = real.GetTimestamp();
            Speed = speed ?? Speed;
            Paused = paused ?? Paused;
        }
    }

    /// <summary>Waits for a time, however the pace changes meanwhile, and reports the times on the way.</summary>
    public async Task WaitUntilAsync(DateTimeOffset time, Action<DateTimeOffset>? onProgress, CancellationToken cancellation)
    {
        while (GetUtcNow() is var now && now < time)
        {
            onProgress?.Invoke(now);
            await Task.Delay(PollPeriod, real, cancellation);
        }
    }
}
