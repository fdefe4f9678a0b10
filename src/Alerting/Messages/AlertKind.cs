namespace Aftershock.Alerting.Messages;

public enum AlertKind
{
    Raised,
    Updated,

    /// <summary>The alert has ended normally.</summary>
    Cleared,

    /// <summary>The alert was based on a report that proved wrong.</summary>
    Cancelled,
}
