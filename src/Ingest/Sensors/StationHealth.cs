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

    /// <summary>Nothing for five minutes. Some sensors send only when they shake, so that proves no fault.</summary>
    Silent,
}

/// <summary>
/// The status of a station. <c>ClockErrorSeconds</c> is how far its clock is ahead, or zero while the error is tolerable.
/// </summary>
public sealed record StationHealth(
    Station Station,
    StationState State,
    DateTimeOffset? LastHeardAt,
    double ClockErrorSeconds,
    double? NoiseGal,
    long Messages,
    long Repeats,
    long Gaps,
    long Picks);
