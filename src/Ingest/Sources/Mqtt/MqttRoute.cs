using Aftershock.Ingest.Formats.Messages;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>A further topic filter that carries reports. Without a field mapping, the format is recognised from the content.</summary>
public sealed record MqttRoute(string Name, string Topic, FieldMapping? Fields = null)
{
    /// <summary>Where OpenEEW's detector publishes its located events.</summary>
    public static MqttRoute OpenEew { get; } = new("openeew", "iot-2/type/OpenEEW/id/+/evt/event/fmt/json");

    public static bool IsFilter(string text) =>
        text.Length is > 0 and < 1000
        && text.Split('/', 3) is not ["$share", ..] or [_, not ("" or "+" or "#"), not ""]
        && text.Split('/').SkipLast(1).All(level => level != "#")
        && text.Split('/').All(level => level is "+" or "#" || !level.AsSpan().ContainsAny("+#\0"));

    internal bool Matches(string topic) => MqttTopics.Matches(topic, Topic);
}
