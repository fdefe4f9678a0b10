using Aftershock.Alerting.Rules;

namespace Aftershock.Alerting.Offices;

/// <summary>Holds back messages for a time. A message must match each of the alert, office and region that is set.</summary>
public sealed record Silence(long Id, string Operator, DateTimeOffset From, DateTimeOffset Until, string? Comment)
{
    public string? AlertId { get; init; }

    /// <summary>The alert's level when it was silenced. A higher level is new to the operator, so it is sent.</summary>
    public AlertLevel? Level { get; init; }

    public string? Office { get; init; }

    public string? Region { get; init; }

    internal bool Matches(string threadId, string region, AlertLevel? level, string recipient) =>
        (AlertId ?? threadId) == threadId && (Office ?? recipient) == recipient && (Region ?? region) == region && !(level > Level);
}
