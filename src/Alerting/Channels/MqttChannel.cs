using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;

namespace Aftershock.Alerting.Channels;

/// <summary>Publishes each message on the topic for its kind or its recipient. The function takes a topic and a payload.</summary>
public sealed class MqttChannel(Func<string, string, CancellationToken, Task> publish) : IChannel
{
    public Reader? Reader { get; init; }

    public string Destination => Reader is null ? "mqtt" : $"{Reader.Name}:mqtt";

    public TimeSpan LongestRetryDelay => TimeSpan.FromSeconds(2);

    public Task DeliverAsync(AlertMessage message, CancellationToken cancellation) => DeliverAsync(new Dispatch(message), cancellation);

    public Task DeliverAsync(Dispatch dispatch, CancellationToken cancellation)
    {
        var topic = dispatch.Message switch
        {
            _ when Reader is not null => $"offices/{Reader.Name}",
            AlertMessage alert => $"alerts/{alert.Region}",
            Notice => "notices",
            _ => "operations",
        };
        return publish($"aftershock/{topic}", dispatch.ToJson(Reader?.Write(dispatch.Message)), cancellation);
    }
}
