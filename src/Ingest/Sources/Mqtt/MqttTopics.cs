using MQTTnet;
using MQTTnet.Protocol;

namespace Aftershock.Ingest.Sources.Mqtt;

internal static class MqttTopics
{
    public const string Root = "aftershock/";
    public const string Events = "aftershock/events";
    public const string Sensors = "aftershock/sensors/";
    public const string Status = "aftershock/status";
    public const string Online = "online";
    public const string Offline = "offline";

    public static bool IsEvent(string topic) => topic == Events || topic.StartsWith($"{Events}/", StringComparison.Ordinal);

    public static MqttApplicationMessage Message(string topic, string payload, bool retain) => new MqttApplicationMessageBuilder()
        .WithTopic(topic)
        .WithPayload(payload)
        .WithRetainFlag(retain)
        .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .Build();
}
