using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Aftershock.Support;

/// <summary>An MQTT client that publishes at QoS 1 and keeps what it hears.</summary>
public sealed class MqttProbe : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();

    public event Action<string, string> Heard;

    public ConcurrentQueue<(string Topic, string Payload)> Messages { get; } = new();

    public bool IsSessionPresent { get; private set; }

    public static Task<MqttProbe> ConnectAsync(int port, params string[] topics) => ConnectAsync("", port, topics);

    /// <summary>With a persistent session, unless the id is empty.</summary>
    public static async Task<MqttProbe> ConnectAsync(string clientId, int port, params string[] topics)
    {
        var probe = new MqttProbe();
        probe._client.ApplicationMessageReceivedAsync += received =>
        {
            var topic = received.ApplicationMessage.Topic;
            var payload = received.ApplicationMessage.ConvertPayloadToString();
            probe.Messages.Enqueue((topic, payload));
            probe.Heard?.Invoke(topic, payload);
            return Task.CompletedTask;
        };

        // As mosquitto's own tools connect: MQTT 3.1.1, and usually no client id.
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithProtocolVersion(MqttProtocolVersion.V311);
        var connected = await probe._client.ConnectAsync(options.WithClientId(clientId).WithCleanSession(clientId.Length == 0).Build());
        probe.IsSessionPresent = connected.IsSessionPresent;
        foreach (var topic in topics)
        {
            await probe._client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce);
        }

        return probe;
    }

    /// <summary>Completes when the broker acknowledges.</summary>
    public Task PublishAsync(string topic, string payload, bool retain = false) =>
        _client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);

    public List<string> On(string topic) => [.. Messages.Where(x => x.Topic == topic).Select(x => x.Payload)];

    public void Dispose() => _client.Dispose();
}
