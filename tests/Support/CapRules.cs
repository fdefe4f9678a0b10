using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using NetTopologySuite.Geometries;
using Xunit;

namespace Aftershock.Support;

public static class CapRules
{
    public static readonly XNamespace Cap = "urn:oasis:names:tc:emergency:cap:1.2";

    private static readonly Lazy<XmlSchemaSet> Schemas = new(() =>
    {
        var schemas = new XmlSchemaSet();
        using var file = XmlReader.Create(Needs.Shared("data/samples/cap/CAP-v1.2.xsd"));
        schemas.Add(XmlSchema.Read(file, null));
        schemas.Compile();
        return schemas;
    });

    /// <summary>OASIS's schema, and the rules of the standard's text that it does not check. References must lie within the set.</summary>
    public static List<XElement> Check(IEnumerable<string> messages)
    {
        var documents = messages.Select(XDocument.Parse).ToList();
        var alerts = documents.ConvertAll(document => document.Root);
        var known = alerts.Select(x => $"{Text(x, "sender")},{Text(x, "identifier")},{Text(x, "sent")}").ToList();
        Assert.Distinct(known);
        foreach (var alert in alerts)
        {
            Assert.Equal(Cap + "alert", alert.Name);
            lock (Schemas)
            {
                alert.Document.Validate(Schemas.Value, null);
            }

            Assert.DoesNotMatch(@"[\s,<&]", Text(alert, "identifier") + Text(alert, "sender"));
            Assert.DoesNotContain("+00:00", Text(alert, "sent"));
            Assert.Equal(Text(alert, "msgType") != "Alert", Text(alert, "references") is not null);
            Assert.All(Text(alert, "references")?.Split(' ') ?? [], reference => Assert.Contains(reference, known));
            Assert.Distinct(alert.Elements(Cap + "info").Select(info => Text(info, "language")));
            Assert.All(alert.Elements(Cap + "info"), CheckInfo);
        }

        return alerts;
    }

    public static string Text(XElement parent, string name) => parent.Element(Cap + name)?.Value;

    private static void CheckInfo(XElement info)
    {
        Assert.InRange(Text(info, "headline").Length, 1, 160);
        Assert.True(Synthetic.Time(Text(info, "expires")) > Synthetic.Time(Text(info, "effective")));
        Assert.Equal(Text(info.Parent, "status") != "Test", info.Descendants(Cap + "polygon").Any());
        Assert.All(info.Descendants(Cap + "areaDesc"), description => Assert.InRange(description.Value.Length, 1, 49));
        foreach (var polygon in info.Descendants(Cap + "polygon"))
        {
            var corners = polygon.Value.Split(' ')
                .Select(pair => Array.ConvertAll(pair.Split(','), x => double.Parse(x, CultureInfo.InvariantCulture)))
                .Select(pair => new Coordinate(pair[1], pair[0]))
                .ToArray();
            Assert.True(corners.Length >= 4 && corners.All(x => Math.Abs(x.Y) <= 90 && Math.Abs(x.X) <= 180));
            Assert.True(new LineString(corners).IsRing, "a polygon is closed, and does not cross itself");
        }
    }
}
