using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml;
using Aftershock.Host.Reports;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Host.Exports;

internal enum CatalogFormat
{
    Csv,
    Geojson,
    Quakeml,
}

/// <summary>Writes events, one at a time, in forms that spreadsheets, GIS programs, ObsPy and our own readers take.</summary>
internal static class CatalogExport
{
    private const string Bed = "http://quakeml.org/xmlns/bed/1.2";

    // Those of QuakeML's event types that our sources use. The schema allows no words of one's own.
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
        Action<IEnumerable<Report>, Stream> write = format switch
        {
            CatalogFormat.Csv => WriteCsv,
            CatalogFormat.Geojson => WriteGeoJson,
            _ => WriteQuakeMl,
        };
        write(events, stream);
    }

    // Two sources may use the same id.
    private static string Id(Report report) => report.Source == Report.UsgsSource ? report.Id : $"{report.Source}/{report.Id}";

    private static void WriteCsv(IEnumerable<Report> events, Stream stream) => DataFiles.Csv(
        "events",
        ["time", "latitude", "longitude", "depth", "mag", "magType", "id", "place", "eventType", "source"],
        events.Select(x => new object?[]
        {
            x.Origin.Time, x.Origin.Epicentre.Latitude, x.Origin.Epicentre.Longitude, x.Origin.DepthKm, x.Origin.Magnitude,
            x.MagnitudeType, Id(x), x.Place, x.EventType, x.Source,
        })).Write(stream);

    private static void WriteGeoJson(IEnumerable<Report> events, Stream stream)
    {
        var features = events.Select(x => new
        {
            type = "Feature",
            id = Id(x),
            geometry = new { type = "Point", coordinates = new[] { x.Origin.Epicentre.Longitude, x.Origin.Epicentre.Latitude } },
            properties = new { x.Origin.Time, x.Origin.Magnitude, x.MagnitudeType, x.Origin.DepthKm, x.Place, x.EventType, x.Source },
        });
        JsonSerializer.Serialize(stream, new { type = "FeatureCollection", features }, JsonConventions.Options);
    }

    private static void WriteQuakeMl(IEnumerable<Report> events, Stream stream)
    {
        using var xml = XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) });
        xml.WriteStartElement("q", "quakeml", "http://quakeml.org/xmlns/quakeml/1.2");
        Open(xml, "eventParameters", "smi:local/aftershock/catalog");
        foreach (var report in events)
        {
            WriteEvent(xml, report);
        }

        xml.WriteEndDocument();
    }

    private static void WriteEvent(XmlWriter xml, Report report)
    {
        // A resource identifier allows few characters, and the percent sign is not among them.
        var id = $"smi:local/aftershock/{string.Join('/', Id(report).Split('/').Select(Uri.EscapeDataString)).Replace('%', '*')}";
        Open(xml, "event", id);
        xml.WriteElementString("preferredOriginID", Bed, $"{id}#origin");
        if (report.EventType is { } type)
        {
            var isEarthquake = type.Contains("earthquake", StringComparison.OrdinalIgnoreCase);
            xml.WriteElementString("type", Bed, isEarthquake ? "earthquake" : QuakeMlTypes.Contains(type) ? type : "other event");
        }

        if (report.Place is { } place)
        {
            xml.WriteStartElement("description", Bed);
            xml.WriteElementString("text", Bed, place.ForXml());
            xml.WriteElementString("type", Bed, "region name");
            xml.WriteEndElement();
        }

        Open(xml, "origin", $"{id}#origin");
        Quantity(xml, "time", report.Origin.Time.ToIso());
        Quantity(xml, "latitude", report.Origin.Epicentre.Latitude);
        Quantity(xml, "longitude", report.Origin.Epicentre.Longitude);
        Quantity(xml, "depth", report.Origin.DepthKm is { } km ? Math.Round(km * 1000, 6) : null);
        xml.WriteEndElement();
        if (report.Origin.Magnitude is { } magnitude)
        {
            Open(xml, "magnitude", $"{id}#magnitude");
            Quantity(xml, "mag", magnitude);
            if (report.MagnitudeType is { } scale)
            {
                xml.WriteElementString("type", Bed, scale[..Math.Min(scale.Length, 32)].ForXml());
            }

            xml.WriteEndElement();
            xml.WriteElementString("preferredMagnitudeID", Bed, $"{id}#magnitude");
        }

        xml.WriteEndElement();
    }

    private static void Open(XmlWriter xml, string name, string id)
    {
        xml.WriteStartElement(name, Bed);
        xml.WriteAttributeString("publicID", id);
    }

    private static void Quantity(XmlWriter xml, string name, object? value)
    {
        if (value is not null)
        {
            xml.WriteStartElement(name, Bed);
            xml.WriteElementString("value", Bed, Convert.ToString(value, CultureInfo.InvariantCulture));
            xml.WriteEndElement();
        }
    }
}
