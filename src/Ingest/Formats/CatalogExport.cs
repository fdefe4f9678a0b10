using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>Writes events, one at a time, in formats that spreadsheets, GIS programs, ObsPy and our own readers accept.</summary>
internal static class CatalogExport
{
    // The namespace of QuakeML's Basic Event Description.
    private const string Bed = "http://quakeml.org/xmlns/bed/1.2";

    // The QuakeML event types that our sources use. The schema rejects a type that it does not list.
    private static readonly HashSet<string> QuakeMlTypes =
    [
        "earthquake", "explosion", "quarry blast", "mining explosion", "nuclear explosion", "chemical explosion", "controlled explosion",
        "rock burst", "mine collapse", "induced or triggered event", "landslide", "ice quake", "volcanic eruption", "sonic boom",
    ];

    public static string ContentType(this CatalogFormat format) => format switch
    {
        CatalogFormat.Csv => "text/csv; charset=utf-8",
        CatalogFormat.Geojson => "application/geo+json",
        _ => "application/xml",
    };

    public static void Write(this CatalogFormat format, IEnumerable<Report> events, Stream stream)
    {
        switch (format)
        {
            case CatalogFormat.Csv:
                WriteCsv(events, stream);
                break;
            case CatalogFormat.Geojson:
                WriteGeoJson(events, stream);
                break;
            default:
                WriteQuakeMl(events, stream);
                break;
        }
    }

    // Two sources may use the same id, so the source is part of it.
    private static string QualifiedId(Report report) => report.Source == Report.UsgsSource ? report.Id : $"{report.Source}/{report.Id}";

    private static void WriteCsv(IEnumerable<Report> events, Stream stream) => CsvWriter.Write(
        stream,
        ["time", "latitude", "longitude", "depth", "mag", "magType", "id", "place", "eventType", "source"],
        events.Select(x => new object?[]
        {
            x.Origin.Time, x.Origin.Epicentre.Latitude, x.Origin.Epicentre.Longitude, x.Origin.DepthKm, x.Origin.Magnitude,
            x.MagnitudeType, QualifiedId(x), x.Place, x.EventType, x.Source,
        }));

    private static void WriteGeoJson(IEnumerable<Report> events, Stream stream)
    {
        var features = events.Select(x => new
        {
            type = "Feature",
            id = QualifiedId(x),
            geometry = new { type = "Point", coordinates = new[] { x.Origin.Epicentre.Longitude, x.Origin.Epicentre.Latitude } },
            properties = new { x.Origin.Time, x.Origin.Magnitude, x.MagnitudeType, x.Origin.DepthKm, x.Place, x.EventType, x.Source },
        });
        JsonSerializer.Serialize(stream, new { type = "FeatureCollection", features }, JsonConventions.Options);
    }

    private static void WriteQuakeMl(IEnumerable<Report> events, Stream stream)
    {
        using var xml = XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) });
        xml.WriteStartElement("q", "quakeml", "http://quakeml.org/xmlns/quakeml/1.2");
        StartResource(xml, "eventParameters", "smi:local/aftershock/catalog");
        foreach (var report in events)
        {
            WriteEvent(xml, report);
        }

        xml.WriteEndDocument();
    }

    private static void WriteEvent(XmlWriter xml, Report report)
    {
        // A resource identifier allows few characters, and the percent sign is not among them.
        var id = $"smi:local/aftershock/{string.Join('/', QualifiedId(report).Split('/').Select(Uri.EscapeDataString)).Replace('%', '*')}";
        StartResource(xml, "event", id);
        xml.WriteElementString("preferredOriginID", Bed, $"{id}#origin");
        if (report.EventType is { } type)
        {
            xml.WriteElementString("type", Bed, ToQuakeMlType(type));
        }

        if (report.Place is { } place)
        {
            xml.WriteStartElement("description", Bed);
            xml.WriteElementString("text", Bed, place.ForXml());
            xml.WriteElementString("type", Bed, "region name");
            xml.WriteEndElement();
        }

        StartResource(xml, "origin", $"{id}#origin");
        WriteQuantity(xml, "time", report.Origin.Time.ToIso());
        WriteQuantity(xml, "latitude", report.Origin.Epicentre.Latitude);
        WriteQuantity(xml, "longitude", report.Origin.Epicentre.Longitude);
        WriteQuantity(xml, "depth", report.Origin.DepthKm is { } km ? Math.Round(km * 1000, 6) : null);
        xml.WriteEndElement();
        if (report.Origin.Magnitude is { } magnitude)
        {
            StartResource(xml, "magnitude", $"{id}#magnitude");
            WriteQuantity(xml, "mag", magnitude);
            if (report.MagnitudeType is { } scale)
            {
                xml.WriteElementString("type", Bed, scale[..Math.Min(scale.Length, 32)].ForXml());
            }

            xml.WriteEndElement();
            xml.WriteElementString("preferredMagnitudeID", Bed, $"{id}#magnitude");
        }

        xml.WriteEndElement();
    }

    private static string ToQuakeMlType(string type)
    {
        if (type.Contains("earthquake", StringComparison.OrdinalIgnoreCase))
        {
            return "earthquake";
        }

        return QuakeMlTypes.Contains(type) ? type : "other event";
    }

    private static void StartResource(XmlWriter xml, string name, string id)
    {
        xml.WriteStartElement(name, Bed);
        xml.WriteAttributeString("publicID", id);
    }

    private static void WriteQuantity(XmlWriter xml, string name, object? value)
    {
        if (value is not null)
        {
            xml.WriteStartElement(name, Bed);
            xml.WriteElementString("value", Bed, Convert.ToString(value, CultureInfo.InvariantCulture));
            xml.WriteEndElement();
        }
    }
}
