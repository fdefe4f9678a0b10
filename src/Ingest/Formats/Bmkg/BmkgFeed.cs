using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Bmkg;

/// <summary>Reads BMKG's Infogempa feeds, as JSON or XML, and InaTEWS's live list and bulletins. Every value in them is text.</summary>
internal static partial class BmkgFeed
{
    /// <summary>InaTEWS's live list has ids, which the other feeds lack, so it is a source of its own.</summary>
    public const string LiveSource = Report.BmkgSource + "/live";

    private static readonly TimeZoneInfo Wib = TimeText.ParseZone("WIB");

    public static bool Recognises(JsonElement root) => (root.Member("Infogempa") ?? root.Member("info")?.Member("magnitude")) is not null;

    public static ReportBatch Read(string name, JsonElement root, ReadOptions options)
    {
        var content = root.Member("Infogempa")?.Member("gempa") ?? root.Member("info") ?? throw JsonFields.Missing("Infogempa.gempa");
        IEnumerable<JsonElement> rows = content.ValueKind == JsonValueKind.Array ? content.EnumerateArray() : [content];
        return Read(name, rows.Select(row => (Func<string, string?>)(field => row.Text(field))), options);
    }

    public static ReportBatch Read(string name, IEnumerable<XElement> rows, ReadOptions options) => Read(
        name,
        rows.Select(row => (Func<string, string?>)(field =>
            row.Descendants().FirstOrDefault(x => x.Name.LocalName == field)?.Value.Trim() is { Length: > 0 } text ? text : null)),
        options);

    private static ReportBatch Read(string name, IEnumerable<Func<string, string?>> rows, ReadOptions options)
    {
        var builder = new BatchBuilder(name, options);
        foreach (var (index, row) in rows.Index())
        {
            builder.Try("event", index + 1, () => builder.Add(ToReport(row, builder, options)));
        }

        var batch = builder.Take();
        return batch with { Reports = WithoutRepeats(batch.Reports) };
    }

    private static Report ToReport(Func<string, string?> row, BatchBuilder builder, ReadOptions options)
    {
        try
        {
            if (row("waktu") is { } time)
            {
                return FromLiveList(row, time, builder);
            }

            return row("date") is { } date ? FromBulletin(row, date, builder) : FromFeed(row, builder, options);
        }
        catch (InvalidInputException error)
        {
            error.NoteMagnitude(() => NumberParser.Optional("magnitude", row("Magnitude") ?? row("magnitude") ?? row("mag") ?? ""));
            throw;
        }
    }

    private static Report FromFeed(Func<string, string?> row, BatchBuilder builder, ReadOptions options)
    {
        var time = FeedTime(row, options);
        string?[] pair = (row("Coordinates") ?? row("coordinates"))?.Split(',') is { Length: 2 } parts ? parts : new string?[2];

        // The named fields come first because the order within the pair has changed over the years.
        var origin = ToOrigin(time, row("Lintang") ?? pair[0], row("Bujur") ?? pair[1], row("Kedalaman"), row("Magnitude"));
        return builder.NewReport(Report.BmkgSource, null, origin) with { Place = row("Wilayah") };
    }

    /// <summary>
    /// A row gives its time twice. If the two disagree, the earlier is taken, because a time of publication or a local time marked as UTC
    /// is always later than the earthquake, and would make an old one new.
    /// </summary>
    private static DateTimeOffset FeedTime(Func<string, string?> row, ReadOptions options)
    {
        var times = new TimeText(Wib);
        var localText = $"{row("Tanggal")} {row("Jam")}";
        if (row("DateTime") is not { } text)
        {
            return times.Parse(row("Tanggal") is null ? throw JsonFields.Missing("DateTime") : localText);
        }

        if (!TimeText.HasTimeOfDay(localText) || times.ParseOrNull(localText) is not { } local)
        {
            return times.Parse(text);
        }

        // Jam may lack its seconds.
        var given = times.ParseOrNull(text);
        if (given is { } time && (time - local).Duration() < TimeSpan.FromMinutes(1))
        {
            return time;
        }

        var earlier = given < local ? given.Value : local;
        options.Warn?.Invoke(
            $"BMKG's DateTime '{Excerpt.From(text)}' disagrees with its Tanggal and Jam '{Excerpt.From(localText)}'; "
            + $"the time was taken to be {earlier.ToIso()}");
        return earlier;
    }

    private static Report FromLiveList(Func<string, string?> row, string time, BatchBuilder builder)
    {
        var origin = ToOrigin(new TimeText(TimeZoneInfo.Utc).Parse(time), row("lintang"), row("bujur"), row("dalam"), row("mag"));
        return builder.NewReport(LiveSource, row("eventid"), origin) with { Place = row("area") };
    }

    // Its "eventid" is only the time again, and changes with a revision.
    private static Report FromBulletin(Func<string, string?> row, string date, BatchBuilder builder)
    {
        var time = new TimeText(Wib).Parse($"{ShortDate().Replace(date, "20$3-$2-$1")} {row("time")}");
        var origin = ToOrigin(time, row("latitude"), row("longitude"), row("depth"), row("magnitude"));
        return builder.NewReport(Report.BmkgSource, null, origin) with { Place = row("area") };
    }

    private static Origin ToOrigin(DateTimeOffset time, string? latitude, string? longitude, string? depth, string? magnitude) =>
        Origin.CreateValidated(
            time,
            NumberParser.Required("latitude", latitude ?? ""),
            NumberParser.Required("longitude", longitude ?? ""),
            NumberParser.Optional("depth", depth ?? ""),
            NumberParser.Optional("magnitude", magnitude ?? ""));

    /// <summary>
    /// A feed lists an earthquake once for each bulletin, the latest first. That first row takes the others as its aliases.
    /// </summary>
    private static List<Report> WithoutRepeats(IReadOnlyList<Report> rows)
    {
        const int MaxRows = 10_000;
        if (rows.Count > MaxRows)
        {
            throw new InvalidInputException($"it lists {rows.Count:N0} events; the limit for a BMKG feed is {MaxRows:N0}");
        }

        var reports = new List<Report>();
        foreach (var row in rows.DistinctBy(report => report.Id))
        {
            if (reports.FindIndex(earlier => ReportMatcher.AreRepeats(earlier, row)) is var index and >= 0)
            {
                var aliases = reports[index].AliasIds.Append(row.Id).Order(StringComparer.Ordinal);
                reports[index] = reports[index] with { Aliases = string.Join(',', aliases) };
            }

            reports.Add(row);
        }

        return reports;
    }

    [GeneratedRegex("^([0-9]{2})-([0-9]{2})-([0-9]{2})$")]
    private static partial Regex ShortDate();
}
