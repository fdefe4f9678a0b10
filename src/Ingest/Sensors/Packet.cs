namespace Aftershock.Ingest.Sensors;

/// <summary>A run of samples. The last of them is at <paramref name="End"/> by the sensor's clock.</summary>
internal sealed record Packet(Trace Trace, double End, double SamplesPerSecond, double ReceivedAt)
{
    public double Seconds => Trace.X.Length / SamplesPerSecond;

    /// <summary>The time of the sample before its first.</summary>
    public double Start => End - Seconds;
}
