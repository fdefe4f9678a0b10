using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// Publishes each message on the topic for its kind or its recipient. The function takes a topic and a payload. It throws
/// <see cref="UnauthorizedAccessException"/> for a forbidden topic, and <see cref="InvalidDataException"/> if repeating would not help.
/// </summary>
public sealed class MqttChannel(Func<string, string, CancellationToken, Task> publish) : IChannel
{
    public Reader? Reader { get; init; }

    public string Destination => Reader is null ? "mqtt" : $"{Reader.Name}:mqtt";

    public TimeSpan LongestRetryDelay => TimeSpan.FromSeconds(2);

    public Task DeliverAsync(AlertMessage message, CancellationToken cancellation) => DeliverAsync(new Dispatch(message), cancellation);

    public async Task DeliverAsync(Dispatch dispatch, CancellationToken cancellation)
    {
        var topic = dispatch.Message switch
        {
            _ when Reader is not null => $"offices/{Reader.Name}",
            AlertMessage alert => $"alerts/{alert.Region}",
            Notice => "notices",
            _ => "operations",
        };
        try
        {
            await publish($"aftershock/{topic}", dispatch.ToJson(Reader?.Write(dispatch.Message)), cancellation);
        }
        catch (InvalidDataException error)
        {
            throw new MessageRefusedException(error.Message, error);
        }
        catch (UnauthorizedAccessException error) when (Reader is null)
        {
            // The general queue serves several topics, and one that is forbidden must not hold up other regions' alerts.
            throw new MessageRefusedException(error.Message, error);
        }
    }
}
