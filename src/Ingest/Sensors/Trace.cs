namespace Aftershock.Ingest.Sensors;

/// <summary>Samples on three axes, in the station's unit.</summary>
internal sealed record Trace(float[] X, float[] Y, float[] Z);
