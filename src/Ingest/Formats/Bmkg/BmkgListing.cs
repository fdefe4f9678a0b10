using System.Net;
using System.Text.RegularExpressions;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Bmkg;

/// <summary>Reads the result page of BMKG's catalogue search, saved as HTML or copied as text. Its times are UTC.</summary>
internal static partial class BmkgListing
{
    public static bool Recognises(string start) => Heading().IsMatch(start);

    public static IEnumerable<ReportBatch> Read(string name, Func<TextReader> open, ReadOptions options)
    {
        using var reader = open();
        var batch = new BatchBuilder(name, options);
        var times = new TimeText(TimeZoneInfo.Utc);
        for (var number = 1; reader.ReadBoundedLine() is { } line; number++)
        {
            if (line.TrimStart() is [>= '0' and <= '9', ..])
            {
                batch.Try("line", number, () => batch.Add(ToReport(line, batch, times)));
            }

            if (batch.IsFull)
            {
                yield return batch.Take();
            }
        }

        yield return batch.Take();
    }

    private static Report ToReport(string line, BatchBuilder batch, TimeText times)
    {
        // Date, time, latitude and its letter, longitude and its letter, depth, magnitude, whether there is a mechanism, region.
        var cells = WebUtility.HtmlDecode(Tag().Replace(line, "")).Split((char[]?)null, 10, StringSplitOptions.RemoveEmptyEntries);
        if (cells.Length < 9)
        {
            throw new InvalidInputException("the row is cut short");
        }

        var origin = Origin.CreateValidated(
            times.Parse($"{cells[0]} {cells[1]}"),
            NumberParser.Required("latitude", cells[2] + cells[3]),
            NumberParser.Required("longitude", cells[4] + cells[5]),
            NumberParser.Optional("depth", cells[6]),
            NumberParser.Optional("magnitude", cells[7]));
        return batch.NewReport(null, null, origin) with { Place = cells.ElementAtOrDefault(9)?.Trim() };
    }

    [GeneratedRegex(@"Date +Time +Lat +Lon +Dep +M +MT +Region")]
    private static partial Regex Heading();

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex Tag();
}
