namespace Aftershock.Host.Exercises;

/// <summary>A replay's time, which moves only when the replay sets it.</summary>
internal sealed class SteppedClock(DateTimeOffset start) : TimeProvider
{
    public DateTimeOffset Now { get; set; } = start;

    public override DateTimeOffset GetUtcNow() => Now;
}
