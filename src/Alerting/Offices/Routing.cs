namespace Aftershock.Alerting.Offices;

/// <summary>A routing decision: whether a message goes to one recipient, and why.</summary>
public sealed record Routing(string Recipient, RoutingOutcome Outcome, string Reason);
