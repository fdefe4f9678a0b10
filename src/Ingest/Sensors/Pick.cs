namespace Aftershock.Ingest.Sensors;

/// <summary>An onset of shaking. A sensor's own trigger comes with its peak; samples have theirs in the track.</summary>
internal sealed class Pick(StationProcessor processor, double time, double receivedAt, double? peakGal)
{
    public StationProcessor Processor => processor;

    public double Time => time;

    public double ReceivedAt => receivedAt;

    public double? PeakGal { get; set; } = peakGal;

    /// <summary>The earthquake whose location rests on it.</summary>
    public TrackedEvent? Owner { get; set; }
}
