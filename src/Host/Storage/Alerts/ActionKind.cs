namespace Aftershock.Host.Storage;

// The names are stored, so they must not change.

/// <summary>What an operator did.</summary>
internal enum ActionKind
{
    Acknowledge,
    Approve,
    Silence,
    LiftSilence,
    Test,
    WithdrawEvent,
    RestoreEvent,
    CorrectEvent,
    MergeEvents,
    SplitEvent,
    ResetEvent,
    CancelAlert,
    HoldAlert,
    ReleaseAlert,
    RetryDelivery,
    DropDelivery,
    OutlineRupture,
}
