namespace Aftershock.Host.Storage;

/// <summary>A region's latest attempt at a refit: when it ran, on how much data, and why it gave no model if it gave none.</summary>
internal sealed record RefitAttempt(DateTimeOffset Time, int Events, double ObservedDays, string? RejectionReason);
