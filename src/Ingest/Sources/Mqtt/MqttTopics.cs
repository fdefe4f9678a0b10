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

    /// <summary>A shared subscription, $share/GROUP/FILTER, brings messages on the topics of its FILTER.</summary>
    public static string WithoutShare(string filter) => filter.Split('/', 3) is ["$share", _, var inner] ? inner : filter;

    public static bool Matches(string topic, string filter) =>
        MqttTopicFilterComparer.Compare(topic, WithoutShare(filter)) == MqttTopicFilterCompareResult.IsMatch;

    public static MqttApplicationMessage Message(string topic, string payload, bool retain) => new MqttApplicationMessageBuilder()
        .WithTopic(topic)
        .WithPayload(payload)
        .WithRetainFlag(retain)
        .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .Build();
}
