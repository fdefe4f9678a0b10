using System.Text;
using System.Text.RegularExpressions;
using Aftershock.Ingest.Formats.Bmkg;
using Aftershock.Ingest.Formats.Catalogs;
using Aftershock.Ingest.Formats.Tables;
using Aftershock.Ingest.Formats.Xml;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

// The type was released in this namespace, so it stays there.
namespace Aftershock.Ingest.Formats;

/// <summary>Reads a catalogue file, recognised by its content. Rows that cannot be used are listed, never dropped silently.</summary>
public static partial class CatalogFile
{
    /// <summary>Reads in batches, so that a large table is never in memory whole. The path "-" is standard input.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, is no catalogue, or has rows of which none can be used.</exception>
    public static IEnumerable<ReportBatch> Read(string path, ReadOptions options) =>
        Read(path == TextDecoder.StandardInput ? "standard input" : path, TextDecoder.ForFile(path), options);

    internal static IEnumerable<ReportBatch> Read(string name, Func<TextReader> open, ReadOptions options)
    {
        using var batches = ReadBatches(name, open, options).GetEnumerator();
        var usable = 0;
        var firstSkipped = default(Skipped);
        while (MoveNext(batches, name))
        {
            usable += batches.Current.Reports.Count + batches.Current.Withdrawals.Count;
            firstSkipped ??= batches.Current.Skipped is [var first, ..] ? first : null;
            yield return batches.Current;
        }

        if (usable == 0 && firstSkipped is not null)
        {
            throw new InvalidInputException($"no event could be read. {firstSkipped.Where}: {firstSkipped.Reason}");
        }
    }

    /// <summary>Reads a server's reply, in any of the formats.</summary>
    internal static ReportBatch ReadReply(string name, byte[] body, ReadOptions options) =>
        ReportBatch.Join(ReadBatches(name, () => TextDecoder.Open(new MemoryStream(body)), options));

    private static bool MoveNext(IEnumerator<ReportBatch> batches, string name)
    {
        try
        {
            return batches.MoveNext();
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException($"{name}: the gzip data are damaged or cut short", error);
        }
        catch (Exception error) when (error is InvalidInputException or IOException)
        {
            throw new InvalidInputException($"{name}: {error.Message}", error);
        }
    }

    private static IEnumerable<ReportBatch> ReadBatches(string name, Func<TextReader> open, ReadOptions options)
    {
        var batches = ReadPrefix(open) switch
        {
            "" => throw new InvalidInputException("the file is empty"),
            var start when JsonStart().IsMatch(start) => [ReadJson(name, open, options)],
            var start when BmkgListing.Recognises(start) => BmkgListing.Read(name, open, options),
            ['<', ..] start when start.Contains("<html", StringComparison.OrdinalIgnoreCase) =>
                throw new InvalidInputException("it is a web page, not a catalogue; save the data that the page offers"),
            ['<', ..] => XmlCatalog.Read(name, open, options),
            _ => new TableCatalog(name, open, options).Read(),
        };
        foreach (var batch in batches)
        {
            yield return batch;
        }
    }

    /// <summary>The first 2,048 characters, from the first one that is not blank.</summary>
    private static string ReadPrefix(Func<TextReader> open)
    {
        using var reader = open();
        var start = new StringBuilder();
        while (start.Length < 2048 && reader.Read() is var next and >= 0)
        {
            if (start.Length > 0 || !(char.IsWhiteSpace((char)next) || next == '\uFEFF'))
            {
                start.Append((char)next);
            }
        }

        return start.ToString();
    }

    // A table's title may be in brackets, or in a comment such as JSON may have.
    [GeneratedRegex(@"^(?>(//[^\r\n]*|/\*(.*?\*/|.*)|\s)*)(\{|\[\s*([{\[\]""0-9-]|$)|$)", RegexOptions.Singleline)]
    private static partial Regex JsonStart();

    private static ReportBatch ReadJson(string name, Func<TextReader> open, ReadOptions options)
    {
        using var document = JsonFields.Parse(BoundedText.ReadJson(open));
        return JsonCatalog.Read(name, document.RootElement, options);
    }
}
