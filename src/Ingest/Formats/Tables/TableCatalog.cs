using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>Reads USGS's CSV, FDSN text, ZMAP, CSEP, and any table whose header names a time, a position and a magnitude.</summary>
internal sealed class TableCatalog(string fileName, Func<TextReader> open, ReadOptions options)
{
    private static readonly Column[] RequiredColumns =
        [Column.Time, Column.Date, Column.Minute, Column.Second, Column.Latitude, Column.Longitude, Column.Magnitude];

    private readonly BatchBuilder _batch = new(fileName, options);
    private readonly RowTimeParser _rowTimes = new();
    private readonly DuplicateIdDetector _ids = new();
    private DateOrder? _dateOrder = options.DateOrder == DateOrder.Unknown ? null : options.DateOrder;
    private string? _catalogId;
    private bool _hasSignUnderSouth;
    private bool _hasNoSignUnderSouth;

    public IEnumerable<ReportBatch> Read()
    {
        using var rows = new TableRows(open);
        var times = new TimeText(rows.Header.Zone ?? options.TimeZone ?? rows.Header.UsualZone, GetDateOrder);
        while (rows.MoveNext())
        {
            if (IsEvent(rows))
            {
                ReadRow(rows, times);
            }

            if (_batch.IsFull)
            {
                yield return _batch.Take();
            }
        }

        yield return _batch.Take();
        _batch.WarnOfAssumedZone(times);
        if (_hasSignUnderSouth && _hasNoSignUnderSouth)
        {
            options.Warn?.Invoke(
                $"{fileName}: the latitude's title says south, so latitudes with and without a minus sign were all taken as south; "
                + "if those without are north, take the side out of the title");
        }

        if (_rowTimes.LackedTimeOfDay)
        {
            options.Warn?.Invoke(
                $"{fileName}: dates without a time of day were taken as midnight; a column for it is called 'time' or 'jam'");
        }
    }

    /// <summary>A cell's text, without the apostrophe that an export adds to stop a spreadsheet from running it as a formula.</summary>
    private static string? Text(TableRows row, Column column) => row[column] switch
    {
        "" => null,
        ['\'', '=' or '+' or '-' or '@', ..] guarded => guarded[1..],
        var text => text,
    };

    private static double? Magnitude(TableRows row)
    {
        foreach (var index in row.Header.Magnitudes)
        {
            if (NumberParser.Optional("magnitude", row.At(index)) is { } magnitude)
            {
                return magnitude;
            }
        }

        return null;
    }

    /// <summary>Other networks' tables have a "net" column too, but USGS's ids start with it.</summary>
    private static bool IsFromUsgs(TableRows row, string? id) => row.Header.IsUsgs
        && (id is null
            || row.Header[Column.Updated] >= 0
            || row[Column.Network] == "us"
            || id.StartsWith(row[Column.Network], StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The hemisphere is in the cell or in the next one. Without that or a sign, a title such as "Lintang (LS)" gives it.
    /// </summary>
    private static double Coordinate(TableRows row, Column column, string name)
    {
        var text = row[column];
        var side = row.At(row.Header[column] + 1);
        var isSide = side.Length is 1 or 2
            && (column, side.ToUpperInvariant())
                is (Column.Latitude, "N" or "S" or "LU" or "LS") or (Column.Longitude, "E" or "W" or "BT" or "BB");
        if (isSide && text is [.., >= '0' and <= '9'])
        {
            text += side;
        }

        var degrees = NumberParser.Required(name, text);
        return row.Header.Unit(column) is "LS" or "S" or "BB" or "W" && text is [>= '0' and <= '9', ..] && !char.IsLetter(text[^1])
            ? -degrees
            : degrees;
    }

    /// <summary>
    /// A row that is too long has its cells out of place. One that ends at a number we need may have lost its last digits.
    /// </summary>
    private static void CheckLength(TableRows row)
    {
        var header = row.Header;
        var surplus = row.CellCount - header.Count;
        if (surplus == 0 || (surplus > 0 && surplus % 3 == 0 && header.EndsInMagnitudeList))
        {
            return;
        }

        // Where blanks separate the cells, a missing one shifts all that follow.
        var lastNeeded = header.Separator == TableHeader.Blanks && header[Column.Place] != header.Count - 1
            ? header.Count
            : RequiredColumns.Append(header.IsUsgs ? Column.Id : Column.Depth).Max(column => header[column]);
        if (row.CellCount < header.Count ? row.CellCount <= lastNeeded + 1 : !row.IsBlankFrom(header.Count))
        {
            throw new InvalidInputException($"the row has {row.CellCount} cells where the header has {header.Count}");
        }
    }

    /// <summary>CSEP marks an empty catalogue by a row with nothing but its number, and a forecast holds thousands of catalogues.</summary>
    private bool IsEvent(TableRows row)
    {
        if (row[Column.CatalogId] is not [>= '0' and <= '9', ..] id)
        {
            return true;
        }

        if (row[Column.Latitude].Length == 0 && row[Column.Time].Length == 0)
        {
            return false;
        }

        _catalogId ??= id;
        if (_catalogId != id)
        {
            throw new InvalidInputException(
                $"line {row.LineNumber}: catalog_id changes, so this is a CSEP forecast of many simulated catalogues; "
                + "keep the rows of one");
        }

        return true;
    }

    private void ReadRow(TableRows row, TimeText times)
    {
        try
        {
            Add(row, times);
        }
        catch (InvalidInputException) when (_dateOrder == DateOrder.Unknown)
        {
            throw new InvalidInputException(
                $"line {row.LineNumber}: the date in '{$"{row[Column.Date]} {row[Column.Time]}".Trim()}' may have the day or the month "
                + "first, and the other rows do not settle it; give --date-order dmy or --date-order mdy");
        }
        catch (InvalidInputException error) when (!row.Header.IsTitleOf(Column.Latitude, row[Column.Latitude]))
        {
            error.NoteMagnitude(() => Magnitude(row));
            _batch.Skip("line", row.LineNumber, error);
        }
        catch (InvalidInputException)
        {
            // This row repeats the header, as happens where two files were joined.
        }
    }

    private void Add(TableRows row, TimeText times)
    {
        CheckLength(row);
        var origin = Origin.CreateValidated(
            times.Parse(_rowTimes.Read(row)),
            Coordinate(row, Column.Latitude, "latitude"),
            Coordinate(row, Column.Longitude, "longitude"),
            NumberParser.Optional("depth", row[Column.Depth]) * row.Header.KmPerDepthUnit,
            Magnitude(row));
        if (row.Header.Unit(Column.Latitude) is "LS" or "S" && row[Column.Latitude] is [var first, .., >= '0' and <= '9'])
        {
            _hasSignUnderSouth |= first == '-';
            _hasNoSignUnderSouth |= char.IsAsciiDigit(first);
        }

        var id = Text(row, Column.Id);
        var agency = IsFromUsgs(row, id) ? Report.UsgsSource : null;
        var type = agency is not null
            ? Text(row, Column.AnyType) ?? Text(row, Column.EventType)
            : EventTypes.Normalize(Text(row, Column.EventType)) ?? EventTypes.NormalizeIfRecognised(Text(row, Column.AnyType));

        // The update time only orders revisions, so one that a spreadsheet has mangled must not make the row fail.
        var updatedAt = Text(row, Column.Updated) is { } updated ? times.ParseOrNull(updated) : null;
        if (type == EventTypes.Withdrawn || row[Column.Status].Equals("deleted", StringComparison.OrdinalIgnoreCase))
        {
            _batch.Add(new Withdrawal(_batch.Source(agency), id, origin, updatedAt));
            return;
        }

        var report = _batch.NewReport(agency, id, origin);
        if ((options.Source ?? agency) is null && updatedAt is null && FileIdentity.IsId(id))
        {
            _ids.Add(id, origin.Time, row.LineNumber);
        }

        _batch.Add(report with
        {
            MagnitudeType = Text(row, Column.MagnitudeType),
            Place = Text(row, Column.Place),
            EventType = type,
            UpdatedAt = updatedAt,
        });
    }

    private DateOrder GetDateOrder() => _dateOrder ??= FindDateOrder();

    /// <summary>Searches the whole file for a day above 12. The order is unknown if there is none, or one in each position.</summary>
    private DateOrder FindDateOrder()
    {
        using var rows = new TableRows(open);
        var shown = new HashSet<DateOrder>();
        while (rows.MoveNext())
        {
            shown.Add(TimeText.InferDateOrder(rows[Column.Date]));
            shown.Add(TimeText.InferDateOrder(rows[Column.Time]));
        }

        shown.Remove(DateOrder.Unknown);
        return shown.Count == 1 ? shown.Single() : DateOrder.Unknown;
    }
}
