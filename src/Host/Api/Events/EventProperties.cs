namespace Aftershock.Host.Api;

internal sealed record EventProperties(
    DateTimeOffset Time,
    double? Magnitude,
    string? MagnitudeType,
    double? DepthKm,
    string? Place,
    string? EventType,
    string? Region,
    bool Modelled,
    string Source,
    string SourceId,
    int Reports,
    double? ModelledMagnitude,
    bool Provisional);
