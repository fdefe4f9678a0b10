using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Ingest.Tests.Sources;

/// <summary>A fake clock on which the short waits between retries pass at once.</summary>
internal sealed class FastRetryClock(DateTimeOffset start) : FakeTimeProvider(start)
{
    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
        dueTime > TimeSpan.Zero && dueTime < TimeSpan.FromSeconds(20)
            ? System.CreateTimer(callback, state, TimeSpan.Zero, period)
            : base.CreateTimer(callback, state, dueTime, period);
}
