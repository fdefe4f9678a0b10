namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>A token bucket that holds ten seconds of tokens. The framework's rate limiters cannot be given a clock.</summary>
internal sealed class RateLimit(int perSecond, TimeProvider clock)
{
    private const double BurstSeconds = 10;

    private readonly Lock _lock = new();
    private double _tokens = BurstSeconds * perSecond;
    private long _filledAt = clock.GetTimestamp();

    /// <summary>A batch that starts within the limit passes whole, and is paid for afterwards.</summary>
    public bool TryAcquire(int count)
    {
        lock (_lock)
        {
            var now = clock.GetTimestamp();
            _tokens = Math.Min(BurstSeconds * perSecond, _tokens + (clock.GetElapsedTime(_filledAt, now).TotalSeconds * perSecond));
            _filledAt = now;
            if (_tokens < 1)
            {
                return false;
            }

            _tokens -= count;
            return true;
        }
    }
}
