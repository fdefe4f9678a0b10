namespace Aftershock.Ingest.Association;

/// <summary>What a batch did. The counts are of its reports and withdrawals; a withdrawal that took effect is a revision.</summary>
public sealed record EditOutcome(int Added, int Revised, int Unchanged, IReadOnlyList<EventChange> Changes);
