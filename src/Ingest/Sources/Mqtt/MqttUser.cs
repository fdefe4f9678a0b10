using System.Security.Cryptography;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>A user of the embedded broker. Only a digest of the password is kept.</summary>
public sealed record MqttUser(string Name, IReadOnlyList<byte> PasswordSha256, MqttRole Role)
{
    /// <summary>Further topic filters that the user may publish on. They never give access to the monitor's own topics.</summary>
    public IReadOnlyList<string> Topics { get; init; } = [];

    internal bool HasPassword(byte[] password) => CryptographicOperations.FixedTimeEquals([.. PasswordSha256], SHA256.HashData(password));

    internal bool MayPublish(string topic)
    {
        string[] own = Role switch
        {
            MqttRole.Sensor => [$"{MqttTopics.Sensors}{Name}"],
            MqttRole.Source => [$"{MqttTopics.Events}/{Name}", $"{MqttTopics.Events}/{Name}/#"],
            _ => [],
        };
        return own.Concat(Topics).Any(filter => MqttTopics.Matches(topic, filter));
    }
}
