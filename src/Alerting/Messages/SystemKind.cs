namespace Aftershock.Alerting.Messages;

public enum SystemKind
{
    /// <summary>An operator is trying a recipient's channels.</summary>
    Test,
    Trouble,
    Resolved,
}
