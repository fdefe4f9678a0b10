namespace Aftershock.Alerting.Messages;

/// <summary>An operator's ruling on an alert. It keeps the alert open until <c>heldUntil</c>, or cancels it if that is null.</summary>
internal sealed record AlertRuling(string Comment, DateTimeOffset? HeldUntil);
