using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// Publishes each message on its kind's topic or its reader's, through a function that takes a topic and a payload to the broker.
/// </summary>
public sealed class MqttChannel(Func<string, string, CancellationToken, Task> publish) : IChannel
{
    public Reader? Reader { get; init; }

    public string Destination => Reader is null ? "mqtt" : $"{Reader.Name}:mqtt";

    public TimeSpan LongestRetryDelay => TimeSpan.FromSeconds(2);

    public Task DeliverAsync(AlertMessage message, CancellationToken cancellation) => DeliverAsync(new Dispatch(message), cancellation);

    public Task DeliverAsync(Dispatch dispatch, CancellationToken cancellation)
    {
        var topic = Reader is not null ? $"offices/{Reader.Name}"
            : dispatch.Message is AlertMessage alert ? $"alerts/{alert.Region}"
            : dispatch.Message is Notice ? "notices"
            : "operations";
        return publish($"aftershock/{topic}", dispatch.ToJson(Reader?.Write(dispatch.Message)), cancellation);
    }
}
