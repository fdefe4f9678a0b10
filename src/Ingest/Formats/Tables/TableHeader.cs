using System.Text.RegularExpressions;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Tables;

internal enum Column
{
    Time,
    Date,
    Latitude,
    Longitude,
    Depth,
    Magnitude,
    MagnitudeType,
    Id,
    Network,
    Updated,
    Place,
    EventType,
    Status,
}

/// <summary>Where a table's header is, what separates its cells, and which column holds what.</summary>
internal sealed partial class TableHeader
{
    private const int MostLinesAboveHeader = 200;

    /// <summary>In order of preference, without case, spaces, punctuation or units.</summary>
    private static readonly (Column Column, string Names)[] Vocabulary =
    [
        (Column.Time, "time origintime datetime timestamp eventtime timestring waktu jam ot"),
        (Column.Date, "date origindate tanggal tgl"),
        (Column.Latitude, "latitude lat lintang"),
        (Column.Longitude, "longitude lon long lng bujur"),
        (Column.Depth, "depth kedalaman dep"),
        (Column.Magnitude, "mag magnitude magnitudo mw ml m"),
        (Column.MagnitudeType, "magtype magnitudetype"),
        (Column.Id, "id eventid"),
        (Column.Network, "net"),
        (Column.Updated, "updated"),
        (Column.Place, "place eventlocationname wilayah remark"),
        (Column.EventType, "eventtype type"),
        (Column.Status, "status"),
    ];

    private readonly int[] _indices;
    private readonly (string Name, string Unit)[] _titles;

    private TableHeader(string line, char separator, int lineNumber)
    {
        (Separator, LineNumber) = (separator, lineNumber);
        _titles = [.. line.Split(separator).Select(SplitTitle)];
        _indices = [.. Vocabulary.Select(entry => entry.Names.Split(' ')
            .Select(name => Array.FindIndex(_titles, title => title.Name == name))
            .FirstOrDefault(index => index >= 0, -1))];
    }

    public char Separator { get; }

    public int LineNumber { get; }

    public int Count => _titles.Length;

    public bool IsUsgs => this[Column.Id] >= 0 && this[Column.Network] >= 0;

    /// <summary>The zone in a title such as "Time (WIB)".</summary>
    public TimeZoneInfo? Zone =>
        new[] { Unit(Column.Time), Unit(Column.Date) }
            .Where(unit => TimeText.Offset(unit) is not null)
            .Select(TimeText.ParseZone)
            .FirstOrDefault();

    public double KmPerDepthUnit => Unit(Column.Depth) == "M" ? 1e-3 : 1;

    /// <summary>The column's position, or -1.</summary>
    public int this[Column column] => _indices[(int)column];

    /// <summary>Reads up to and including the header, passing over any title above it.</summary>
    public static TableHeader Find(TextReader reader)
    {
        var (closest, firstLine) = (default(TableHeader), "");
        for (var number = 1; number <= MostLinesAboveHeader && reader.ReadLine() is { } line; number++)
        {
            firstLine = firstLine.Length > 0 ? firstLine : line.Trim();
            foreach (var separator in ",;\t|".Where(line.Contains))
            {
                var header = new TableHeader(line, separator, number);
                if (header.Lacks().Count == 0)
                {
                    return header;
                }

                closest = header.Lacks().Count < (closest?.Lacks().Count ?? 3) ? header : closest;
            }
        }

        throw new InvalidInputException(closest is null
            ? $"no header row with time, latitude, longitude and magnitude was found; the file starts '{Excerpt.Of(firstLine)}'"
            : $"the header on line {closest.LineNumber} has no column for {string.Join(" or ", closest.Lacks())}");
    }

    /// <summary>Whether a row's cell repeats the header, as where files were joined end to end.</summary>
    public bool IsTitleOf(Column column, string cell) => SplitTitle(cell) == _titles[this[column]];

    private static (string Name, string Unit) SplitTitle(string title)
    {
        var match = TitlePattern().Match(Excerpt.Of(title).Trim('"').Trim());
        var name = string.Concat(match.Groups["name"].Value.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return (name, match.Groups["unit"].Value.Trim().ToUpperInvariant());
    }

    [GeneratedRegex(
        @"^(?<name>.*?)(\s*[(\[/](?<unit>[^)\]]*)[)\]]?|[\s_]*(?<unit>km|utc|gmt|wib|wita|wit|deg)|[\s_](?<unit>m))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex TitlePattern();

    private string Unit(Column column) => this[column] >= 0 ? _titles[this[column]].Unit : "";

    private List<string> Lacks()
    {
        Column[] needed = [this[Column.Date] >= 0 ? Column.Date : Column.Time, Column.Latitude, Column.Longitude, Column.Magnitude];
        return [.. needed.Where(column => this[column] < 0).Select(column => column.ToString().ToLowerInvariant())];
    }
}
