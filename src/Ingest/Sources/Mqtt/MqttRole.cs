namespace Aftershock.Ingest.Sources.Mqtt;

public enum MqttRole
{
    /// <summary>It may only subscribe, as every user may.</summary>
    Reader,

    /// <summary>It may publish on aftershock/sensors/NAME.</summary>
    Sensor,

    /// <summary>It may publish earthquakes on aftershock/events/NAME.</summary>
    Source,
}
