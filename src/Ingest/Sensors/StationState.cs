namespace Aftershock.Ingest.Sensors;

public enum StationState
{
    /// <summary>Nothing has come from it since the start.</summary>
    Unheard,
    Working,

    /// <summary>It works, and its times are corrected.</summary>
    WrongClock,

    /// <summary>Its samples do not change.</summary>
    Stuck,

    /// <summary>No message for five minutes. That need not be a fault, since some sensors send only when they shake.</summary>
    Silent,
}
