namespace Aftershock.Alerting.Notices;

public enum NoticeKind
{
    Issued,

    /// <summary>The magnitude or the place has been revised.</summary>
    Updated,

    /// <summary>The earthquake was withdrawn, or turned out far smaller.</summary>
    Cancelled,
}
