using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Policies;

/// <summary>What the channels need from the rest of the program.</summary>
/// <param name="Http">For webhooks and Telegram.</param>
/// <param name="Clock">Gives the real time, also in an exercise.</param>
/// <param name="GetListeningUrl">Where the dashboard listens, for the links in messages.</param>
/// <param name="RenderMap">Draws a message's map as PNG, for e-mail.</param>
/// <param name="PublishMqtt">Takes a topic and a payload. If it is null, there are no MQTT channels.</param>
internal sealed record ChannelDependencies(
    HttpClient Http,
    TimeProvider Clock,
    Func<Uri> GetListeningUrl,
    Func<IMessage, byte[]?> RenderMap,
    Func<string, string, CancellationToken, Task>? PublishMqtt);
