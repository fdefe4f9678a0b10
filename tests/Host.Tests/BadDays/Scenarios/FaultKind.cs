namespace Aftershock.Host.Tests.BadDays;

internal enum FaultKind
{
    /// <summary>Every request gets 503.</summary>
    Down,

    /// <summary>No request is answered.</summary>
    Stalled,

    /// <summary>Half of the requests lose their connection.</summary>
    Flapping,

    /// <summary>Every request gets 429.</summary>
    Throttled,

    /// <summary>Every reply ends in its first row.</summary>
    Truncated,

    /// <summary>A query for deletions, or for more than five days, gets 504.</summary>
    SlowQueries,

    /// <summary>One feed is not answered, and the rest of the server works.</summary>
    FeedStalled,

    /// <summary>The server lists nothing and finds nothing.</summary>
    Empty,

    /// <summary>The lists leave out the strong earthquakes from before the fault, but a look-up finds them.</summary>
    Unlisted,

    /// <summary>The lists are cut short without a word.</summary>
    Capped,

    /// <summary>The server answers as it did when the fault began.</summary>
    Frozen,

    /// <summary>A cache now and then serves an old copy of a list, but never twice in a row.</summary>
    OldCopies,

    /// <summary>A channel takes half of the messages without its answer arriving.</summary>
    AnswersLost,

    /// <summary>A webhook refuses the first message with 400, and does so for ever.</summary>
    RefusesMessage,

    /// <summary>The monitor can read its store, but not write to it.</summary>
    DiskFull,

    /// <summary>The monitor dies at one of its next writes, and starts again when the fault ends.</summary>
    Killed,

    /// <summary>The monitor is stopped, and starts again from its last backup.</summary>
    Restored,
}
