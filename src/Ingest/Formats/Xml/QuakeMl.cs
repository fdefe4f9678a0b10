using System.Xml.Linq;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Xml;

/// <summary>Reads one event of QuakeML 1.2, in which times are UTC and depths are metres.</summary>
internal static class QuakeMl
{
    private static readonly TimeText Times = new(TimeZoneInfo.Utc);

    public static void Add(XElement quake, BatchBuilder batch)
    {
        try
        {
            Read(quake, batch);
        }
        catch (InvalidInputException error)
        {
            error.NoteMagnitude(() => Magnitude(Preferred(quake, "magnitude", "preferredMagnitudeID")));
            throw;
        }
    }

    private static double? Magnitude(XElement? magnitude) => NumberParser.Optional("magnitude", Value(magnitude, "mag") ?? "");

    private static void Read(XElement quake, BatchBuilder batch)
    {
        var (agency, id) = Identity(quake);
        var type = EventTypes.Normalize(Text(quake, "type"));
        var updatedAt = UpdatedAt(quake);
        var origin = Preferred(quake, "origin", "preferredOriginID");
        if (type == EventTypes.Withdrawn || (origin is not null && IsRejected(origin)))
        {
            batch.Add(new Withdrawal(batch.Source(agency), id ?? throw JsonFields.Missing("publicID"), null, updatedAt));
            return;
        }

        var magnitude = Preferred(quake, "magnitude", "preferredMagnitudeID");
        var depthKm = NumberParser.Optional("depth in m", Value(origin, "depth") ?? "") / 1000;
        var solution = Origin.CreateValidated(
            Times.Parse(Value(origin ?? throw new InvalidInputException("it has no origin"), "time") ?? throw JsonFields.Missing("time")),
            NumberParser.Required("latitude", Value(origin, "latitude") ?? ""),
            NumberParser.Required("longitude", Value(origin, "longitude") ?? ""),
            depthKm is { } km ? Math.Round(km, 9) : null,
            Magnitude(magnitude));
        var place = quake.Elements("description")
            .FirstOrDefault(x => Text(x, "type") is null or "earthquake name" or "region name" or "Flinn-Engdahl region");
        batch.Add(batch.NewReport(agency, id, solution) with
        {
            MagnitudeType = Text(magnitude, "type"),
            Place = Text(place, "text"),
            EventType = type,
            UpdatedAt = updatedAt,
        });
    }

    /// <summary>USGS's QuakeML marks each event with a network and a code. Together they are its id in USGS's other formats.</summary>
    private static (string? Agency, string? Id) Identity(XElement quake) =>
        quake.Attribute("eventsource") is { } network && quake.Attribute("eventid") is { } code
            ? (Report.UsgsSource, network.Value + code.Value)
            : (null, quake.Attribute("publicID")?.Value.Trim() is { Length: > 0 } id ? id : null);

    /// <summary>The origin or magnitude that the event names as preferred, or else the first that is not rejected.</summary>
    private static XElement? Preferred(XElement quake, string kind, string reference)
    {
        var all = quake.Elements(kind).ToList();
        var wanted = Text(quake, reference);
        return all.Find(x => wanted is not null && x.Attribute("publicID")?.Value.Trim() == wanted)
            ?? all.Find(x => !IsRejected(x))
            ?? all.FirstOrDefault();
    }

    private static DateTimeOffset? UpdatedAt(XElement quake) =>
        Text(quake.Element("creationInfo"), "creationTime") is { } text ? Times.ParseOrNull(text) : null;

    private static bool IsRejected(XElement solution) => Text(solution, "evaluationStatus") == "rejected";

    private static string? Value(XElement? parent, string name) => Text(parent?.Element(name), "value");

    private static string? Text(XElement? parent, string name) => parent?.Element(name)?.Value.Trim() is { Length: > 0 } text ? text : null;
}
