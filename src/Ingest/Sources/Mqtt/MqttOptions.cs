namespace Aftershock.Ingest.Sources.Mqtt;

public sealed record MqttOptions
{
    /// <summary>An outside broker, as mqtt://host:port or mqtts://host:port. Without one the embedded broker runs.</summary>
    public Uri? Broker { get; init; }

    /// <summary>The embedded broker's port, on loopback. Zero takes any free port.</summary>
    public int Port { get; init; } = 1883;

    /// <summary>Names the persistent session at an outside broker, so no two monitors may share it.</summary>
    public string ClientId { get; init; } = "aftershock";

    public string? Username { get; init; }

    public string? Password { get; init; }

    /// <summary>Topics that carry reports, beside aftershock/events. The first that matches is used.</summary>
    public IReadOnlyList<MqttRoute> Routes { get; init; } = [MqttRoute.OpenEew];

    /// <summary>Reports beyond this rate, after a burst of ten seconds' worth, are not acknowledged.</summary>
    public int MaxPerSecond { get; init; } = 20_000;
}
