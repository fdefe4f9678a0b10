using Microsoft.Extensions.Hosting;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>
/// The MQTT connection, to the embedded broker or an external one. It receives reports, and publishes forecasts and alerts.
/// </summary>
public interface IMqttLink : IHostedService, IDisposable
{
    /// <summary>Raised on each connection, when retained messages may need publishing again.</summary>
    event Action Connected;

    bool IsConnected { get; }

    /// <summary>Where clients find the broker.</summary>
    Uri Address { get; }

    /// <summary>Publishes at QoS 1. Completes once the broker has the message, and throws if it has not.</summary>
    Task PublishAsync(string topic, string payload, bool retain, CancellationToken cancellation);
}
