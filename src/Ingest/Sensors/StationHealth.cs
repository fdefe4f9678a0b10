namespace Aftershock.Ingest.Sensors;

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
