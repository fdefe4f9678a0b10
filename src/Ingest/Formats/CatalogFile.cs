using Aftershock.Ingest.Formats.Tables;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>Reads a catalogue file, recognised by its content. Rows that cannot be used are listed, never dropped silently.</summary>
public static class CatalogFile
{
    /// <summary>In batches, so that a large table is never in memory whole.</summary>
    /// <exception cref="InvalidInputException">It cannot be read, is no catalogue, or has rows of which none can be used.</exception>
    public static IEnumerable<ReportBatch> Read(string path, ReadOptions options) => Read(path, TextDecoder.ForFile(path), options);

    internal static IEnumerable<ReportBatch> Read(string name, Func<TextReader> open, ReadOptions options)
    {
        using var batches = Batches(name, open, options).GetEnumerator();
        var (usable, firstSkipped) = (0, default(Skipped));
        while (Next(batches, name))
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

    internal static void WarnOfAssumedZone(string name, TimeText times, ReadOptions options)
    {
        if (times.AssumedUtc)
        {
            options.Warn?.Invoke($"{name}: times without a zone were taken as UTC; if they are local, give --time-zone");
        }
    }

    private static bool Next(IEnumerator<ReportBatch> batches, string name)
    {
        try
        {
            return batches.MoveNext();
        }
        catch (Exception error) when (error is InvalidInputException or IOException or InvalidDataException)
        {
            throw new InvalidInputException($"{name}: {error.Message}", error);
        }
    }

    private static IEnumerable<ReportBatch> Batches(string name, Func<TextReader> open, ReadOptions options)
    {
        IEnumerable<ReportBatch> batches = FirstCharacter(open) switch
        {
            null => throw new InvalidInputException("the file is empty"),
            '{' or '[' or '/' => [ReadGeoJson(name, open, options)],
            '<' => throw new InvalidInputException("it is XML or a web page; catalogues are read from CSV and GeoJSON"),
            _ => new TableCatalog(name, open, options).Read(),
        };
        foreach (var batch in batches)
        {
            yield return batch;
        }
    }

    private static char? FirstCharacter(Func<TextReader> open)
    {
        using var reader = open();
        int next;
        do
        {
            next = reader.Read();
        }
        while (next >= 0 && (char.IsWhiteSpace((char)next) || next == '\uFEFF'));
        return next < 0 ? null : (char)next;
    }

    private static ReportBatch ReadGeoJson(string name, Func<TextReader> open, ReadOptions options)
    {
        using var reader = open();
        using var document = JsonFields.Parse(reader.ReadToEnd());
        var times = new TimeText(options.TimeZone);
        var batch = new GeoJsonCatalog(name, times, options.Now).Read(document.RootElement);
        WarnOfAssumedZone(name, times, options);
        return batch;
    }
}
