namespace Aftershock.Alerting;

/// <summary>An alert's next state, which must be stored. <c>Send</c> is true if its message is new.</summary>
public sealed record AlertDecision(Alert Alert, bool Send);
