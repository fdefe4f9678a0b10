using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace Aftershock.Ingest.Sources.Mqtt;

public sealed record MqttOptions
{
    /// <summary>An external broker, as mqtt://host:port or mqtts://host:port. Without one the embedded broker runs.</summary>
    public Uri? Broker { get; init; }

    /// <summary>The embedded broker's port. Zero takes any free port.</summary>
    public int Port { get; init; } = 1883;

    /// <summary>Where the embedded broker listens.</summary>
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>If this is set, the embedded broker accepts only TLS.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>If there are any users, the embedded broker admits nobody else.</summary>
    public IReadOnlyList<MqttUser> Users { get; init; } = [];

    /// <summary>The root certificates that an external broker's certificate must chain to, in place of the system's.</summary>
    public X509Certificate2Collection? TrustedRoots { get; init; }

    /// <summary>Names the persistent session at an external broker, so no two monitors may share it.</summary>
    public string ClientId { get; init; } = "aftershock";

    public string? Username { get; init; }

    public string? Password { get; init; }

    /// <summary>Topics that carry reports, beside aftershock/events. The first that matches is used.</summary>
    public IReadOnlyList<MqttRoute> Routes { get; init; } = [MqttRoute.OpenEew];

    /// <summary>Reports beyond this rate, after a burst of ten seconds' worth, are not acknowledged.</summary>
    public int MaxPerSecond { get; init; } = 20_000;

    /// <summary>Where the embedded broker keeps its persistent sessions. Without it they end when the broker stops.</summary>
    internal string? SessionFolder { get; init; }
}
