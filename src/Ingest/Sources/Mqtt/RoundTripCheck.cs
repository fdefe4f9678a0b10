using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Protocol;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>
/// Under MQTT 3.1.1 a broker also acknowledges a message that its access list drops. So the monitor subscribes to the topic that it
/// publishes on, and a message counts only once it has come back.
/// </summary>
internal sealed class RoundTripCheck(TimeProvider clock)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<TaskCompletionSource, MqttApplicationMessage> _awaited = new();

    public void Notice(MqttApplicationMessage received)
    {
        if (_awaited.IsEmpty)
        {
            return;
        }

        foreach (var (returned, sent) in _awaited)
        {
            if (sent.Topic == received.Topic && sent.ConvertPayloadToString() == received.ConvertPayloadToString())
            {
                returned.TrySetResult();
            }
        }
    }

    /// <exception cref="InvalidDataException">The message did not come back.</exception>
    public async Task PublishAsync(IMqttClient client, MqttApplicationMessage message, CancellationToken cancellation)
    {
        var returned = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _awaited[returned] = message;
        try
        {
            // At QoS 0 the broker keeps nothing for this subscription while the monitor is away.
            var subscribed = await client.SubscribeAsync(message.Topic, MqttQualityOfServiceLevel.AtMostOnce, cancellation);
            await client.PublishAsync(message, cancellation);

            // A broker that says that the monitor may not read there leaves only its acknowledgement to go by.
            if (!subscribed.IsRefused())
            {
                await returned.Task.WaitAsync(Timeout, clock, cancellation);
            }
        }
        catch (TimeoutException error)
        {
            if (!client.IsConnected)
            {
                throw new IOException($"the connection to the broker was lost before the message on {message.Topic} came back", error);
            }

            // A connection that has fallen silent proves nothing either, and throws here so that the message is tried again.
            await client.PingAsync(cancellation);

            // The list may forbid only reading, and then every repeat would reach the subscribers.
            throw new InvalidDataException(
                $"the message did not come back from the broker, whose access list must let the monitor write and read {message.Topic}",
                error);
        }
        finally
        {
            _awaited.TryRemove(returned, out _);
        }
    }
}
