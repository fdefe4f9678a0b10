namespace Aftershock.Alerting.Offices;

public enum RoutingOutcome
{
    Sent,
    AwaitingApproval,
    Silenced,
    BelowLevel,

    /// <summary>The office's regencies are not known yet.</summary>
    AwaitingLayer,

    /// <summary>The message ends an alert or a notice that was never sent to the recipient.</summary>
    NothingToEnd,
}
