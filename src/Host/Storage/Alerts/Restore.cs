using Aftershock.Alerting;
using Aftershock.Alerting.Notices;

namespace Aftershock.Host.Storage;

/// <summary>
/// A restore from a backup. The store has forgotten the messages since the backup, but their receivers have not, and would drop a new
/// message with one of their ids. So the alerts and notices from before the restore go on from a number that none of them can have had.
/// </summary>
internal sealed record Restore(DateTimeOffset Time, string Warning)
{
    private static readonly DateTimeOffset SequenceEpoch = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>It comes from the clock, so that it also differs between two restores from the same backup.</summary>
    private int MinSequence => (int)(Time - SequenceEpoch).TotalSeconds;

    public AlertDecision Renumber(AlertDecision decision)
    {
        var message = decision.Alert.Message;
        if (!decision.Send || message.RaisedAt > Time || message.Sequence >= MinSequence)
        {
            return decision;
        }

        return decision with { Alert = decision.Alert with { Message = message with { Sequence = MinSequence } } };
    }

    /// <summary>A notice that seems new is renumbered too, since its id comes from its earthquake and may have been used.</summary>
    public Notice Renumber(Notice notice) =>
        notice.Time > Time ? notice : notice with { Sequence = Math.Max(notice.Sequence, MinSequence) };
}
