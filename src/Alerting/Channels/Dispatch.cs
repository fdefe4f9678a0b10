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
