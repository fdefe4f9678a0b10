using System.Xml;
using System.Xml.Linq;
using Aftershock.Ingest.Formats.Bmkg;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Xml;

/// <summary>Steps through an XML catalogue one event at a time. A document type is refused, so no entity is ever expanded.</summary>
internal static class XmlCatalog
{
    // The waveform readings of a large earthquake run to megabytes, and none is needed.
    private static readonly HashSet<string> IgnoredElements =
        ["pick", "arrival", "amplitude", "stationMagnitude", "stationMagnitudeContribution"];

    public static IEnumerable<ReportBatch> Read(string name, Func<TextReader> open, ReadOptions options)
    {
        using var text = open();
        while (text.Peek() is >= 0 and not '<')
        {
            text.Read();
        }

        using var xml = TranslateErrors(() => XmlReader.Create(text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit }));
        TranslateErrors(xml.MoveToContent);
        switch (xml.LocalName)
        {
            case "Infogempa":
                yield return BmkgFeed.Read(name, Elements(xml, "gempa"), options);
                break;
            case "quakeml" or "eventParameters":
                var batch = new BatchBuilder(name, options);
                foreach (var (index, element) in Elements(xml, "event").Index())
                {
                    batch.Try("event", index + 1, () => QuakeMl.Add(element, batch));
                    if (batch.IsFull)
                    {
                        yield return batch.Take();
                    }
                }

                yield return batch.Take();
                break;
            default:
                throw new InvalidInputException($"it is XML with the root '{Excerpt.From(xml.LocalName)}', not QuakeML or a BMKG feed");
        }
    }

    private static IEnumerable<XElement> Elements(XmlReader xml, string name)
    {
        while (Advance(xml))
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == name)
            {
                yield return TranslateErrors(() => ReadElement(xml));
            }
        }
    }

    /// <summary>The element under the reader, without namespaces, which real replies get wrong.</summary>
    private static XElement ReadElement(XmlReader xml)
    {
        var root = ReadStartTag(xml);
        var open = new Stack<XElement>(xml.IsEmptyElement ? [] : [root]);
        for (var nodes = 0; open.Count > 0 && Advance(xml); nodes++)
        {
            if (nodes > InputLimits.XmlEventNodes)
            {
                throw new InvalidInputException($"one event has more than the limit of {InputLimits.XmlEventNodes:N0} XML nodes");
            }

            switch (xml.NodeType)
            {
                case XmlNodeType.Element:
                    var child = ReadStartTag(xml);
                    if (!IgnoredElements.Contains(xml.LocalName))
                    {
                        open.Peek().Add(child);
                    }

                    if (!xml.IsEmptyElement)
                    {
                        open.Push(child);
                    }

                    break;
                case XmlNodeType.Text or XmlNodeType.CDATA:
                    open.Peek().Add(new XText(xml.Value));
                    break;
                case XmlNodeType.EndElement:
                    open.Pop();
                    break;
                default:
                    break;
            }
        }

        return root;
    }

    private static XElement ReadStartTag(XmlReader xml)
    {
        var element = new XElement(xml.LocalName);
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName is "publicID" or "eventsource" or "eventid")
            {
                element.SetAttributeValue(xml.LocalName, xml.Value);
            }
        }

        xml.MoveToElement();
        return element;
    }

    private static bool Advance(XmlReader xml)
    {
        var hasNode = TranslateErrors(xml.Read);
        if (hasNode && xml.Depth > InputLimits.Nesting)
        {
            throw new InvalidInputException($"the XML is nested deeper than the limit of {InputLimits.Nesting} levels");
        }

        return hasNode;
    }

    private static T TranslateErrors<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (XmlException error)
        {
            throw new InvalidInputException(
                error.Message.Contains("DTD is prohibited", StringComparison.Ordinal)
                    ? "it has a DOCTYPE, which may define entities and is not allowed; remove that line"
                    : $"not valid XML: {Excerpt.From(error.Message, 200)}",
                error);
        }
    }
}
