using System.Text.Json;
using Aftershock.Models;

namespace Aftershock.Alerting.Messages;

/// <summary>A message about the monitor, not about earthquakes. <c>Subject</c> names the trouble, such as "stale-data".</summary>
public sealed record SystemMessage(string Id, string Subject, SystemKind Kind, DateTimeOffset IssuedAt, string Text, bool Exercise)
    : IMessage
{
    public string Type { get; } = "system";

    string IMessage.ThreadId => $"system-{(Kind == SystemKind.Test ? Id : Subject)}";

    public static SystemMessage FromJson(string json) => JsonSerializer.Deserialize<SystemMessage>(json, JsonConventions.Options)!;

    public string ToJson() => JsonSerializer.Serialize(this, JsonConventions.Options);
}
