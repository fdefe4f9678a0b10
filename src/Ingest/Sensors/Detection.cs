using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sensors;

/// <summary>The current solution for a provisional event. <c>DetectedAt</c> is when it was first reported.</summary>
public sealed record Detection(Report Report, double UncertaintyKm, int Stations, DateTimeOffset DetectedAt);
