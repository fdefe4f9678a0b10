using System.Xml.Linq;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Alerting.Wording;
using Aftershock.Models;
using static System.FormattableString;

namespace Aftershock.Alerting.Cap;

/// <summary>Writes alert messages in the Common Alerting Protocol 1.2 (OASIS), and their Atom feed.</summary>
public sealed class CapWriter(CapSender sender, MessageWriter writer)
{
    private const int MaxHeadlineLength = 160;

    private static readonly XNamespace Cap = "urn:oasis:names:tc:emergency:cap:1.2";
    private static readonly XNamespace Atom = "http://www.w3.org/2005/Atom";

    /// <summary>Writes one CAP message. <paramref name="earlier"/> are those of the same alert that were published before it.</summary>
    public string Write(AlertMessage message, IReadOnlyList<AlertMessage> earlier)
    {
        var laterType = message.Kind == AlertKind.Cancelled ? "Cancel" : "Update";
        var type = earlier.Count == 0 ? "Alert" : laterType;
        var references = earlier.Select(x => $"{sender.Id},{x.Id},{Time(x.IssuedAt)}");
        return Print(new XElement(
            Cap + "alert",
            Item("identifier", message.Id),
            Item("sender", sender.Id),
            Item("sent", Time(message.IssuedAt)),
            Item("status", message.Exercise ? "Exercise" : "Actual"),
            Item("msgType", type),
            Item("scope", "Public"),
            Item("note", message.Exercise ? "Exercise: the earthquakes are simulated or replayed." : null),
            Item("references", earlier.Count > 0 ? string.Join(' ', references) : null),
            Item("incidents", message.AlertId),
            sender.Languages.Select(language => Info(message, new Phrases(language, sender.Zone)))));
    }

    /// <summary>Each entry's id is its message's address, because that is where the IFRC's Alert Hub looks for it.</summary>
    public string Feed(IReadOnlyList<AlertMessage> messages, Uri site, DateTimeOffset now)
    {
        var self = new Uri(site, "cap/feed.atom");
        var entries = messages.Select(message =>
        {
            var url = new Uri(site, $"cap/{message.Id}.xml");
            var text = writer.Write(message, new Phrases(sender.Languages[0], sender.Zone));
            return new XElement(
                Atom + "entry",
                new XElement(Atom + "id", url),
                new XElement(Atom + "title", text.Headline.ForXml()),
                new XElement(Atom + "updated", message.IssuedAt.ToIso()),
                new XElement(Atom + "summary", text.Description.ForXml()),
                new XElement(Atom + "link", new XAttribute("href", url), new XAttribute("type", "application/cap+xml")));
        });
        return Print(new XElement(
            Atom + "feed",
            new XElement(Atom + "id", self),
            new XElement(Atom + "title", sender.Name.ForXml()),
            new XElement(Atom + "updated", messages.Select(x => x.IssuedAt).DefaultIfEmpty(now).Max().ToIso()),
            new XElement(Atom + "author", new XElement(Atom + "name", sender.Name.ForXml())),
            new XElement(Atom + "link", new XAttribute("rel", "self"), new XAttribute("href", self)),
            entries));
    }

    private static string Print(XElement root) => $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n";

    private static XElement? Item(string name, string? text) => string.IsNullOrEmpty(text) ? null : new XElement(Cap + name, text.ForXml());

    private static XElement Pair(string name, string key, string value) => new(Cap + name, Item("valueName", key), Item("value", value));

    /// <summary>A CAP polygon has no holes, so only outlines are given.</summary>
    private static XElement Area(AlertMessage message, Phrases phrases) => new(
        Cap + "area",
        Item("areaDesc", message switch
        {
            { Regencies.Count: > 0 } => string.Join(", ", message.Regencies.Select(x => x.Name)),
            { Towns: [var town, ..] } => phrases.Place(town),
            _ => message.Place,
        }),
        message.Polygons().Select(rings =>
            Item("polygon", string.Join(' ', rings[0].Select(p => Invariant($"{p.Latitude},{p.Longitude}"))))),
        message.Regencies.Select(regency => Pair("geocode", "regency", regency.Code)));

    /// <summary>Whole seconds and a numeric offset; the standard writes UTC as -00:00.</summary>
    private string Time(DateTimeOffset time) =>
        Invariant($"{TimeZoneInfo.ConvertTime(time, sender.Zone):yyyy-MM-dd'T'HH:mm:sszzz}")
            .Replace("+00:00", "-00:00", StringComparison.Ordinal);

    private XElement Info(AlertMessage message, Phrases phrases)
    {
        var text = writer.Write(message, phrases);
        var isOver = message.Kind is AlertKind.Cleared or AlertKind.Cancelled;

        // An alert that is merged or no longer watched has not shown the danger to be over.
        var isAllClear = isOver && message.Reason is not (AlertReason.Merged or AlertReason.NoLongerMonitored);
        var responseType = isOver ? "Monitor" : "Prepare";
        var certainty = message.Probability > 0.5 ? "Likely" : "Possible";
        if (isAllClear)
        {
            responseType = "AllClear";
            certainty = "Unlikely";
        }

        var severity = message.Level switch
        {
            _ when isOver => "Minor",
            AlertLevel.Elevated => "Minor",
            AlertLevel.High => "Moderate",
            _ => "Severe",
        };
        return new XElement(
            Cap + "info",
            Item("language", phrases.Language.Label()),
            Item("category", "Geo"),
            Item("event", phrases.Translate("Prakiraan gempa bumi", "Earthquake forecast")),
            Item("responseType", responseType),
            Item("urgency", isOver ? "Past" : "Future"),
            Item("severity", severity),
            Item("certainty", certainty),
            Item("effective", Time(message.IssuedAt)),
            Item("expires", Time(message.NextUpdateAt ?? message.IssuedAt.AddHours(message.HorizonHours))),
            Item("senderName", sender.Name),
            Item("headline", text.Headline.Length > MaxHeadlineLength ? $"{text.Headline[..(MaxHeadlineLength - 1)]}…" : text.Headline),
            Item("description", $"{text.Description}\n\n{text.Footer}".Trim()),
            Item("instruction", text.Instruction),
            Item("web", writer.Link(message).AbsoluteUri),
            Pair("parameter", "level", message.Level.Label()),
            Pair("parameter", "probability", Invariant($"{message.Probability}")),
            Pair("parameter", "usualProbability", Invariant($"{message.UsualProbability}")),
            Area(message, phrases));
    }
}
