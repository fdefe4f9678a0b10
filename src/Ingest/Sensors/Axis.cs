namespace Aftershock.Ingest.Sensors;

public enum Axis
{
    X,
    Y,
    Z,
}
