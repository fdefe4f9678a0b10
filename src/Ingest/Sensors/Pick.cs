namespace Aftershock.Ingest.Sensors;

/// <summary>
/// An onset of shaking at one station. Only a sensor's own trigger has a peak here; the processor holds the peaks of samples.
/// </summary>
internal sealed class Pick(StationProcessor processor, double time, double receivedAt, double? peakGal)
{
    public StationProcessor Processor => processor;

    public double Time => time;

    public double ReceivedAt => receivedAt;

    public double? PeakGal { get; set; } = peakGal;

    /// <summary>The event whose location uses this pick.</summary>
    public TrackedEvent? Owner { get; set; }
}
