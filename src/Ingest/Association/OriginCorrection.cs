using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Association;

/// <summary>The values that an operator has put in place of a source's. The others go on following the source.</summary>
internal sealed record OriginCorrection(DateTimeOffset? Time, double? Latitude, double? Longitude, double? DepthKm, double? Magnitude)
{
    /// <exception cref="Models.InvalidInputException">A value is impossible.</exception>
    public Origin ApplyTo(Origin origin) => Origin.CreateValidated(
        Time ?? origin.Time,
        Latitude ?? origin.Epicentre.Latitude,
        Longitude ?? origin.Epicentre.Longitude,
        DepthKm ?? origin.DepthKm,
        Magnitude ?? origin.Magnitude);

    /// <summary>Keeps the values of an earlier correction that this one does not give.</summary>
    public OriginCorrection After(OriginCorrection? earlier) => new(
        Time ?? earlier?.Time,
        Latitude ?? earlier?.Latitude,
        Longitude ?? earlier?.Longitude,
        DepthKm ?? earlier?.DepthKm,
        Magnitude ?? earlier?.Magnitude);
}
