namespace Aftershock.Host.Storage;

/// <summary>What an operator did. The names are stored, so they must not change.</summary>
internal enum ActionKind
{
    Acknowledge,
    Approve,
    Silence,
    LiftSilence,
    Test,
}
