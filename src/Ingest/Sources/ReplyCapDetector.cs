namespace Aftershock.Ingest.Sources;

/// <summary>Tells which replies of one server may have been cut at a limit that the server does not mention.</summary>
internal sealed class ReplyCapDetector(TimeProvider clock)
{
    private const int SmallestCap = 5;

    // A server may lower its cap at any time. This spans the usual time between the long replies of the comparisons.
    private static readonly TimeSpan EvidenceLifetime = TimeSpan.FromMinutes(16);

    private readonly Lock _lock = new();
    private int _longestReply;
    private long _longestReplyTimestamp;

    /// <summary>A reply that is shorter than a recent one is under the cap, unless the cap was just lowered to a round number.</summary>
    public bool MayBeCapped(int rowCount)
    {
        lock (_lock)
        {
            if (rowCount >= _longestReply || clock.GetElapsedTime(_longestReplyTimestamp) > EvidenceLifetime)
            {
                _longestReply = rowCount;
                _longestReplyTimestamp = clock.GetTimestamp();
            }

            return rowCount >= SmallestCap && (rowCount == _longestReply || rowCount % 50 == 0);
        }
    }
}
