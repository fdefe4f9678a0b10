using Aftershock.Host.Common;

namespace Aftershock.Host.Health;

/// <summary>Notices when the wall clock jumps, by comparing it with the monotonic clock.</summary>
internal sealed partial class ClockWatchService(TimeProvider clock, ILogger<ClockWatchService> logger)
    : PeriodicService(TimeSpan.FromSeconds(2), clock)
{
    private const double MinStepSeconds = 10;

    private static readonly TimeSpan ShownFor = TimeSpan.FromMinutes(15);

    private DateTimeOffset _lastTime = clock.GetUtcNow();
    private long _lastTimestamp = clock.GetTimestamp();
    private long _stepTimestamp;

    /// <summary>A step in the last 15 minutes, or null.</summary>
    public ClockStep? RecentStep { get; private set; }

    protected override Task RunOnceAsync(CancellationToken cancellation)
    {
        var time = Clock.GetUtcNow();
        var timestamp = Clock.GetTimestamp();
        var stepSeconds = (time - _lastTime - Clock.GetElapsedTime(_lastTimestamp, timestamp)).TotalSeconds;
        _lastTime = time;
        _lastTimestamp = timestamp;
        if (Math.Abs(stepSeconds) >= MinStepSeconds)
        {
            RecentStep = new ClockStep(time, Math.Round(stepSeconds));
            _stepTimestamp = timestamp;
            LogStep(logger, stepSeconds);
        }
        else if (Clock.GetElapsedTime(_stepTimestamp) >= ShownFor)
        {
            RecentStep = null;
        }

        return Task.CompletedTask;
    }

    [LoggerMessage(LogLevel.Warning, "The clock stepped by {Seconds:F0} s")]
    private static partial void LogStep(ILogger logger, double seconds);
}
