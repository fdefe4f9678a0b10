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

    // Google asks for fewer than 50 characters.
    private const int MaxAreaDescriptionLength = 49;

    internal static readonly TimeSpan TestLifetime = TimeSpan.FromHours(1);

    private static readonly XNamespace Cap = "urn:oasis:names:tc:emergency:cap:1.2";
    private static readonly XNamespace Atom = "http://www.w3.org/2005/Atom";

    /// <summary>
    /// Finds the regencies that a message's polygons touch. Only these get a geocode, since a CAP area is the union of its polygons and
    /// geocodes. A caller that has no outlines gets all that the message lists, the nearby ones too.
    /// </summary>
    internal Func<AlertMessage, IReadOnlyList<NamedDistrict>> FindTouchedRegencies { get; init; } = message => message.Regencies;

    /// <summary>Writes one CAP message. <paramref name="earlier"/> are those of the same alert that were published before it.</summary>
    public string Write(AlertMessage message, IReadOnlyList<AlertMessage> earlier)
    {
        var laterType = message.Kind == AlertKind.Cancelled ? "Cancel" : "Update";
        var type = earlier.Count == 0 ? "Alert" : laterType;
        var references = earlier.Select(x => $"{sender.Id},{x.Id},{Time(x.IssuedAt)}");
        var regencies = FindTouchedRegencies(message);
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
            sender.Languages.Select(language => Info(message, regencies, new Phrases(language, sender.Zone)))));
    }

    /// <summary>Each entry's id is its message's address, because that is where the IFRC's Alert Hub looks for it.</summary>
    public string Feed(IReadOnlyList<AlertMessage> messages, Uri site, DateTimeOffset now) =>
        Feed("cap/feed.atom", messages, site, now);

    /// <summary>Writes a message with the status Test, by which an aggregator can check that it receives the feed.</summary>
    internal string WriteTest(SystemMessage test) => Print(new XElement(
        Cap + "alert",
        Item("identifier", test.Id),
        Item("sender", sender.Id),
        Item("sent", Time(test.IssuedAt)),
        Item("status", "Test"),
        Item("msgType", "Alert"),
        Item("scope", "Public"),
        sender.Languages.Select(language => TestInfo(test, new Phrases(language, sender.Zone)))));

    internal string Feed(string path, IReadOnlyList<IMessage> messages, Uri site, DateTimeOffset now)
    {
        var self = new Uri(site, path);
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

    private static string Shorten(string text, int maxLength) => text.Length > maxLength ? $"{text[..(maxLength - 1)]}…" : text;

    /// <summary>Names as many regencies as fit, or else the place.</summary>
    private static string DescribeArea(AlertMessage message, IReadOnlyList<NamedDistrict> regencies, Phrases phrases)
    {
        var names = regencies.Select(regency => regency.Name).ToList();
        var lists = Enumerable.Range(1, names.Count).Select(count => phrases.FormatList(names, count));
        var place = message.Towns is [var town, ..] ? phrases.Place(town) : message.Place;
        return lists.LastOrDefault(list => list.Length <= MaxAreaDescriptionLength) ?? Shorten(place, MaxAreaDescriptionLength);
    }

    /// <summary>A CAP polygon has no holes, so only outlines are given.</summary>
    private static XElement Area(AlertMessage message, IReadOnlyList<NamedDistrict> regencies, Phrases phrases) => new(
        Cap + "area",
        Item("areaDesc", DescribeArea(message, regencies, phrases)),
        message.Polygons().Select(rings =>
            Item("polygon", string.Join(' ', rings[0].Select(p => Invariant($"{p.Latitude},{p.Longitude}"))))),
        regencies.Select(regency => Pair("geocode", "regency", regency.Code)));

    /// <summary>Whole seconds and a numeric offset; the standard writes UTC as -00:00.</summary>
    private string Time(DateTimeOffset time) =>
        Invariant($"{TimeZoneInfo.ConvertTime(time, sender.Zone):yyyy-MM-dd'T'HH:mm:sszzz}")
            .Replace("+00:00", "-00:00", StringComparison.Ordinal);

    private XElement TestInfo(SystemMessage test, Phrases phrases)
    {
        var text = writer.Write(test, phrases);
        return new XElement(
            Cap + "info",
            Item("language", phrases.Language.Label()),
            Item("category", "Geo"),
            Item("event", phrases.Translate("Uji coba", "Test")),
            Item("responseType", "None"),
            Item("urgency", "Unknown"),
            Item("severity", "Unknown"),
            Item("certainty", "Unknown"),
            Item("effective", Time(test.IssuedAt)),
            Item("expires", Time(test.IssuedAt + TestLifetime)),
            Item("senderName", sender.Name),
            Item("headline", Shorten(text.Headline, MaxHeadlineLength)),
            Item("description", text.Description));
    }

    private XElement Info(AlertMessage message, IReadOnlyList<NamedDistrict> regencies, Phrases phrases)
    {
        var text = writer.Write(message, phrases);
        var isOver = message.Kind is AlertKind.Cleared or AlertKind.Cancelled;

        // An alert that is merged, no longer watched, overruled, or ended for an earthquake that the model leaves out, may still be true.
        var isAllClear = isOver
            && message.Reason is not (AlertReason.Merged or AlertReason.NoLongerMonitored or AlertReason.CancelledByOperator)
            && message.Changes?.Any(change => change.TooDeepForModel) != true;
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
            Item("headline", Shorten(text.Headline, MaxHeadlineLength)),
            Item("description", $"{text.Description}\n\n{text.Footer}".Trim()),
            Item("instruction", text.Instruction),
            Item("web", writer.Link(message).AbsoluteUri),
            Pair("parameter", "level", message.Level.Label()),
            Pair("parameter", "probability", Invariant($"{message.Probability}")),
            Pair("parameter", "usualProbability", Invariant($"{message.UsualProbability}")),
            Area(message, regencies, phrases));
    }
}
