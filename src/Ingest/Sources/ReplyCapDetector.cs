namespace Aftershock.Ingest.Sources;

/// <summary>Tells which replies of one server may have been cut at a limit that the server does not mention.</summary>
internal sealed class ReplyCapDetector
{
    private const int SmallestCap = 5;

    private readonly Lock _lock = new();
    private int _longestReply;

    /// <summary>A reply that is shorter than an earlier one is under the cap, unless the cap was lowered to a round number.</summary>
    public bool MayBeCapped(int rowCount)
    {
        lock (_lock)
        {
            _longestReply = Math.Max(_longestReply, rowCount);
            return rowCount >= SmallestCap && (rowCount == _longestReply || rowCount % 50 == 0);
        }
    }
}
