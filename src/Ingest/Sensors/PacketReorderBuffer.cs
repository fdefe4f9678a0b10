namespace Aftershock.Ingest.Sensors;

/// <summary>Puts one station's packets in order, and drops duplicates. After a gap it waits briefly for the missing packets.</summary>
internal sealed class PacketReorderBuffer
{
    private const double MaxWaitSeconds = 3;
    private const int MaxWaitingPackets = 64;

    private readonly List<Packet> _waiting = [];
    private double _firstEnd;

    /// <summary>The end of what has been released.</summary>
    public double? End { get; private set; }

    public long Repeats { get; private set; }

    public long Gaps { get; private set; }

    public void Add(Packet packet)
    {
        // A measured rate makes neighbours overlap by a sample or two; a repeat brings nothing new at all.
        var slack = Math.Min(0.1, packet.Seconds / 2);
        if (packet.End <= End + slack || _waiting.Exists(other => Math.Abs(other.End - packet.End) <= slack))
        {
            // A packet from before the first one released is of no use either, but it is not a duplicate.
            if (packet.End >= _firstEnd - slack)
            {
                Repeats++;
            }

            return;
        }

        _waiting.Insert(_waiting.Count(other => other.End < packet.End), packet);
    }

    /// <summary>The next packet that is due, if any.</summary>
    public Packet? Release(double now)
    {
        if (_waiting is not [var next, ..])
        {
            return null;
        }

        var isAfterGap = next.Start - End > Math.Min(0.5, next.Seconds / 2);
        var hasWaited = now - next.ReceivedAt >= MaxWaitSeconds || _waiting[^1].End - next.End >= MaxWaitSeconds;
        if (isAfterGap && !hasWaited && _waiting.Count < MaxWaitingPackets)
        {
            return null;
        }

        _waiting.RemoveAt(0);
        if (End is null)
        {
            _firstEnd = next.End;
        }

        if (isAfterGap)
        {
            Gaps++;
        }

        End = next.End;
        return next;
    }

    public void Restart()
    {
        _waiting.Clear();
        End = null;
    }
}
