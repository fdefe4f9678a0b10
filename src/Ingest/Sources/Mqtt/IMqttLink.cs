using Microsoft.Extensions.Hosting;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>The monitor's place on an MQTT broker, its own or another's. Reports come in by it, and forecasts and alerts go out.</summary>
public interface IMqttLink : IHostedService, IDisposable
{
    /// <summary>Raised on each connection, when retained messages may need publishing again.</summary>
    event Action Connected;

    bool IsConnected { get; }

    /// <summary>Where clients find the broker.</summary>
    Uri Address { get; }

    /// <summary>At QoS 1. Completes once the broker has the message, and throws if it has not.</summary>
    Task PublishAsync(string topic, string payload, bool retain, CancellationToken cancellation);
}
