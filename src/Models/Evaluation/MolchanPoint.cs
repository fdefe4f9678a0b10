namespace Aftershock.Models.Evaluation;

/// <summary>One point of a Molchan diagram: alarms over a share of space and time miss a share of the events.</summary>
public sealed record MolchanPoint(double AlarmShare, double MissedShare);
