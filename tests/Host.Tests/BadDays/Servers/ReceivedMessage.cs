using System.Text.Json.Nodes;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>A webhook's body, read as an office's own program would read it.</summary>
internal sealed class ReceivedMessage
{
    private readonly JsonObject _json;

    public ReceivedMessage(string body)
    {
        _json = JsonNode.Parse(body).AsObject();

        // These two belong to the delivery. A warning's text is a plain string, and belongs to the message.
        _json.Remove("supersededBy");
        if (_json["text"] is JsonObject text)
        {
            Text = (string)text["body"];
            _json.Remove("text");
        }
    }

    public string Text { get; }

    public string Id => (string)_json["id"];

    public bool IsAlert => _json.ContainsKey("alertId");

    public bool IsNotice => _json.ContainsKey("noticeId");

    public string ThreadId => (string)(_json["alertId"] ?? _json["noticeId"]);

    public string Kind => (string)_json["kind"];

    public string Reason => (string)_json["reason"];

    public string Level => (string)_json["level"];

    public bool IsEnd => Kind is "cleared" or "cancelled";

    public bool SaysDataAreMissing => _json.ContainsKey("dataMissingSince");

    public DateTimeOffset IssuedAt => (DateTimeOffset)_json["issuedAt"];

    public GeoPoint Place => new((double)_json["latitude"], (double)_json["longitude"]);

    /// <summary>The earthquake of a notice, or the main cause of an alert.</summary>
    public (DateTimeOffset Time, double Magnitude)? Earthquake => ReadEarthquake(IsNotice ? _json : _json["trigger"]);

    /// <summary>The earthquake of which a withdrawn one is said to have been a double.</summary>
    public (DateTimeOffset Time, double Magnitude)? StillStanding => ReadEarthquake(_json["changes"]?[0]["stillStanding"]);

    public bool HasSameContent(ReceivedMessage other) => JsonNode.DeepEquals(_json, other._json);

    public override string ToString() => Earthquake is var (time, magnitude)
        ? $"{Id} {Kind} {Reason} {Level} {_json["probability"]} for M{magnitude:0.0} of {Timeline.Format(time)}"
            + $"{(SaysDataAreMissing ? ", data missing" : "")} {_json["changes"]?.ToJsonString()}"
        : $"{Id} {Kind} {Reason} {_json["subject"]}";

    private static (DateTimeOffset, double)? ReadEarthquake(JsonNode quake) =>
        quake is null ? null : ((DateTimeOffset)quake["time"], (double)quake["magnitude"]);
}
