namespace Aftershock.Alerting.Messages;

/// <summary>Why a message was sent.</summary>
public enum AlertReason
{
    NewHotspot,
    Escalated,
    Extended,

    /// <summary>Another strong earthquake, which changes neither the level nor the area.</summary>
    StrongEarthquake,
    Eased,

    /// <summary>A reminder: no message was sent for a long time, and the hotspot is still there.</summary>
    Renewed,
    Merged,
    Faded,
    TriggerRevised,
    TriggerWithdrawn,

    /// <summary>Its region or its rule was taken out of the settings. That says nothing of the earthquakes.</summary>
    NoLongerMonitored,

    /// <summary>An agency has now reported the earthquakes that the last message had from sensors alone.</summary>
    Confirmed,

    /// <summary>An operator has overruled the forecast, which may still be high.</summary>
    CancelledByOperator,
}
