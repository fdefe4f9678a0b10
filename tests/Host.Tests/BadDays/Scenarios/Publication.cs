using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>One version of one agency's report. It stands until the agency publishes the next one of the same subject.</summary>
/// <param name="Agency">Who publishes it.</param>
/// <param name="At">When it appears.</param>
/// <param name="Subject">The id of the true or the false earthquake.</param>
/// <param name="Values">What the agency says, under the agency's own id.</param>
internal sealed record Publication(Party Agency, DateTimeOffset At, string Subject, Earthquake Values)
{
    public bool IsDeleted { get; init; }

    /// <summary>Whether a deleted report just disappears.</summary>
    public bool IsUnannounced { get; init; }

    public string FormerId { get; init; }

    /// <summary>Whether BMKG's DateTime has the time of publication in place of the earthquake's.</summary>
    public bool HasWrongDateTime { get; init; }
}
