using System.Text.Json.Serialization;
using Aftershock.Ingest.Sensors;

namespace Aftershock.Host.Api;

internal sealed class DetectionView(Detection detection)
{
    public string Id => detection.Report.Id;

    public DateTimeOffset Time => detection.Report.Origin.Time;

    public double Latitude => detection.Report.Origin.Epicentre.Latitude;

    public double Longitude => detection.Report.Origin.Epicentre.Longitude;

    public double? DepthKm => detection.Report.Origin.DepthKm;

    public double? Magnitude => detection.Report.Origin.Magnitude;

    public double UncertaintyKm => detection.UncertaintyKm;

    public int Stations => detection.Stations;

    public DateTimeOffset FirstReportedAt => detection.DetectedAt;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? FirstMagnitude { get; init; }
}
