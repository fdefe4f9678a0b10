using System.Globalization;
using System.Text.RegularExpressions;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>Where a table's rows start, what separates their cells, and which column holds what.</summary>
internal sealed partial class TableHeader
{
    /// <summary>As a separator, it stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private const int MaxLinesAboveHeader = 200;
    private const int MaxColumns = 2000;
    private const int MaxLinesInHeader = 30;

    private static readonly string[] ZmapTitles = ["lon", "lat", "year", "month", "day", "mag", "depth", "hour", "minute", "second"];
    private static readonly string[] CsepTitles = ["lon", "lat", "mag", "time_string", "depth", "catalog_id", "event_id"];

    private readonly int[] _indices;
    private readonly ColumnTitle[] _titles;

    private TableHeader(IEnumerable<string> titles, char separator, int lineNumber)
    {
        Separator = separator;
        LineNumber = lineNumber;
        _titles = [.. titles.Take(MaxColumns).Select(ColumnTitle.Parse)];
        ColumnTitle.NameTimeParts(_titles);
        _indices = ColumnTitle.Locate(_titles);

        // After the seconds, "ms" is more likely milliseconds than a further scale.
        var scales = ColumnTitle.LocateAll(_titles, Column.Magnitude)
            .Where(i => !(i > 0 && i - 1 == this[Column.Second] && _titles[i].Name == "ms"));
        Magnitudes = [.. scales.Prepend(this[Column.Magnitude]).Distinct()];
    }

    public char Separator { get; }

    /// <summary>The last line before the rows.</summary>
    public int LineNumber { get; private set; }

    /// <summary>The positions of the magnitudes, the preferred first. Some tables have a column for each scale.</summary>
    public int[] Magnitudes { get; }

    /// <summary>ISC's CSV names one magnitude's author, type and value, and a row goes on with those three for each further one.</summary>
    public bool EndsInMagnitudeList => _titles is [.., { Name: "author" }, { Name: "type" }, { Name: "mag" }];

    public int Count => _titles.Length;

    public bool IsUsgs => this[Column.Id] >= 0 && this[Column.Network] >= 0;

    public bool HasDateInParts => this[Column.Year] >= 0 && this[Column.Month] >= 0 && this[Column.Day] >= 0;

    /// <summary>The zone in a title such as "Time (WIB)". FDSN text and CSEP's CSV are UTC by definition.</summary>
    public TimeZoneInfo? Zone =>
        new[] { Column.Time, Column.Hour, Column.Date }
            .Select(Unit)
            .Where(unit => TimeText.Offset(unit) is not null)
            .Select(TimeText.ParseZone)
            .FirstOrDefault()
        ?? (Name(Column.Time) == "timestring" || (Separator == '|' && Name(Column.Id) == "eventid") ? TimeZoneInfo.Utc : null);

    /// <summary>ZMAP files and BMKG's catalogue are in UTC unless their user says otherwise.</summary>
    public TimeZoneInfo? UsualZone => IsZmap || (Name(Column.Date), Name(Column.Time)) is ("tgl", "ot") ? TimeZoneInfo.Utc : null;

    public double KmPerDepthUnit => Unit(Column.Depth) is "M" or "METER" or "METERS" or "METRES" ? 1e-3 : 1;

    private bool IsZmap { get; init; }

    /// <summary>The column's position, or -1.</summary>
    public int this[Column column] => _indices[(int)column];

    /// <summary>Finds the header, passing over any title above it. ZMAP and CSEP files may have none.</summary>
    public static TableHeader Find(TextReader reader)
    {
        var closest = default(TableHeader);
        var firstLine = "";
        var firstRow = default(int?);
        var ahead = new List<string>();
        for (var number = 1; number <= MaxLinesAboveHeader && Peek(0) is { } line; number++, ahead.RemoveAt(0))
        {
            if (firstLine.Length == 0)
            {
                firstLine = line.Trim();
            }

            // Without a header, a damaged first row must be listed as skipped, and not pass for a title.
            if (line.Count(char.IsDigit) > line.Count(char.IsLetter))
            {
                firstRow ??= number;
            }

            if (FindWrapped(Peek, number) is { } wrapped)
            {
                return wrapped.WithUnits(Peek(wrapped.LineNumber - number + 1));
            }

            foreach (var separator in ",;\t| ".Where(line.Contains))
            {
                var cells = separator == Blanks
                    ? SplitAtBlanks(DetachedUnit().Replace(line.TrimStart('#', '%'), "("))
                    : SplitOutsideQuotes(line, separator);
                var header = (closest is null ? InferFromRow(cells, separator, (firstRow ?? number) - 1) : null)
                    ?? new TableHeader(cells, separator, number);

                // A title such as "Earthquakes by time, latitude, longitude and magnitude" is not the header.
                var isSentence = separator == Blanks && line.AsSpan().ContainsAny(",;") && !header.IsZmap;
                var missingCount = isSentence ? 4 : header.MissingColumns().Count;
                if (missingCount == 0)
                {
                    return header.LineNumber == number ? header.WithUnits(Peek(1)) : header;
                }

                if (missingCount < (closest?.MissingColumns().Count ?? 3))
                {
                    closest = header;
                }
            }
        }

        throw new InvalidInputException(closest is null
            ? $"no header row with time, latitude, longitude and magnitude was found; the file starts '{Excerpt.From(firstLine, 130)}'"
            : $"the header on line {closest.LineNumber} has no column for {string.Join(" or ", closest.MissingColumns())}");

        string? Peek(int skip)
        {
            while (ahead.Count <= skip && reader.ReadBoundedLine() is { } next)
            {
                ahead.Add(next);
            }

            return ahead.ElementAtOrDefault(skip);
        }
    }

    public static string[] SplitAtBlanks(string line, int maxCells = int.MaxValue) =>
        line.Split([' ', '\t', '\u001A'], maxCells, StringSplitOptions.RemoveEmptyEntries);

    public string Unit(Column column) => this[column] >= 0 ? _titles[this[column]].Unit : "";

    /// <summary>Whether a row's cell repeats the header, as where files were joined end to end.</summary>
    public bool IsTitleOf(Column column, string cell) => ColumnTitle.Parse(cell).Name == Name(column);

    /// <summary>A header with line breaks inside its quoted titles, as a spreadsheet saves "Kedalaman" over "(km)".</summary>
    private static TableHeader? FindWrapped(Func<int, string?> peek, int lineNumber)
    {
        var text = peek(0)!;
        var extraLines = 0;
        while (IsOpen() && extraLines < MaxLinesInHeader && text.Length < 10 * MaxColumns && peek(extraLines + 1) is { } next)
        {
            text = $"{text} {next}";
            extraLines++;
        }

        return extraLines == 0 || IsOpen()
            ? null
            : ",;\t".Select(separator => new TableHeader(SplitOutsideQuotes(text, separator), separator, lineNumber + extraLines))
                .FirstOrDefault(header => header.MissingColumns().Count == 0);

        bool IsOpen() => text.AsSpan().Count('"') % 2 == 1;
    }

    private static string[] SplitOutsideQuotes(string line, char separator)
    {
        if (separator == '|' || line.AsSpan().Count('"') % 2 == 1)
        {
            return line.Split(separator);
        }

        var cells = new List<string>();
        var start = 0;
        var isQuoted = false;
        for (var i = 0; i < line.Length; i++)
        {
            isQuoted ^= line[i] == '"';
            if (line[i] == separator && !isQuoted)
            {
                cells.Add(line[start..i]);
                start = i + 1;
            }
        }

        return [.. cells, line[start..]];
    }

    private static TableHeader? InferFromRow(string[] cells, char separator, int lineNumber)
    {
        if (cells.Length == CsepTitles.Length && AsNumber(cells[0]) is not null && TimeText.HasTimeOfDay(cells[3].Trim('"')))
        {
            return new TableHeader(CsepTitles, separator, lineNumber);
        }

        var numbers = cells.Take(ZmapTitles.Length).Select(AsNumber).ToArray();
        return numbers is [not null, not null, >= 1000 and < 3000, >= 1 and <= 12, >= 1 and <= 31, not null, not null, <= 24, <= 60, ..]
            ? new TableHeader(cells.Select((_, i) => ZmapTitles.ElementAtOrDefault(i) ?? ""), separator, lineNumber) { IsZmap = true }
            : null;
    }

    private static double? AsNumber(string cell) =>
        double.TryParse(
            cell.Trim('"').Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    [GeneratedRegex(@"[ \t][(\[]")]
    private static partial Regex DetachedUnit();

    /// <summary>Takes in the next line if it holds units, such as "(WIB)" under "Jam". A row of events would have digits.</summary>
    private TableHeader WithUnits(string? line)
    {
        var units = Array.ConvertAll(SplitOutsideQuotes(line ?? "", Separator), cell => ColumnTitle.NormalizeUnit(cell.Trim().Trim('"')));
        if (Separator == Blanks
            || units.Length > Count
            || units.Any(unit => unit.Any(char.IsDigit) && TimeText.Offset(unit) is null)
            || !units.Any(unit => unit is "KM" or "LS" or "BT" or "UTC" or "WIB" or "WITA" or "WIT"))
        {
            return this;
        }

        foreach (var (i, unit) in units.Index().Where(x => _titles[x.Index].Unit.Length == 0))
        {
            _titles[i] = _titles[i] with { Unit = unit };
        }

        LineNumber++;
        return this;
    }

    private string Name(Column column) => this[column] >= 0 ? _titles[this[column]].Name : "";

    private List<string> MissingColumns()
    {
        var dateOrTime = this[Column.Date] >= 0 ? Column.Date : Column.Time;
        var time = HasDateInParts ? Column.Year : dateOrTime;
        Column[] needed = [time, Column.Latitude, Column.Longitude, Column.Magnitude];
        return [.. needed.Where(column => this[column] < 0).Select(column => column.ToString().ToLowerInvariant())];
    }
}
