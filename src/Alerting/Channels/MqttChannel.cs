using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>Publishes on aftershock/alerts/{region}, through a function that takes a topic and a payload to the broker.</summary>
public sealed class MqttChannel(Func<string, string, CancellationToken, Task> publish) : IChannel
{
    public string Destination => "mqtt";

    public TimeSpan LongestRetryDelay => TimeSpan.FromSeconds(2);

    public Task DeliverAsync(AlertMessage message, CancellationToken cancellation) =>
        publish($"aftershock/alerts/{message.Region}", message.ToJson(), cancellation);
}
