using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Wording;
using Aftershock.Models;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// A pending delivery: the next message for a destination, and the id of a later one on its subject if that is queued too.
/// </summary>
public sealed record Dispatch(IMessage Message, string? SupersededBy = null)
{
    /// <summary>The message's JSON, with "supersededBy" and "text" added if they are set.</summary>
    internal string ToJson(MessageText? text)
    {
        if (SupersededBy is null && text is null)
        {
            return Message.ToJson();
        }

        var json = JsonNode.Parse(Message.ToJson())!;
        if (SupersededBy is not null)
        {
            json["supersededBy"] = SupersededBy;
        }

        if (text is not null)
        {
            json["text"] = new JsonObject { ["headline"] = text.Headline, ["body"] = text.Body };
        }

        return json.ToJsonString(JsonConventions.Options);
    }
}

/// <summary>A recipient, which is an office or an operator: a name, and the function that writes a message's text for it.</summary>
public sealed record Reader(string Name, Func<IMessage, MessageText> Write)
{
    /// <summary>Addresses are personal and may be secret, so a destination shows only a digest of one.</summary>
    internal string Destination(string channel, string address) => $"{Name}:{channel}:{Digest(address)}";

    internal static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..8];
}

/// <summary>A destination has refused a message. It may have said how long to wait before the next attempt.</summary>
internal sealed class DeliveryException(string reason, TimeSpan? retryAfter) : HttpRequestException(reason)
{
    public TimeSpan? RetryAfter => retryAfter;
}
