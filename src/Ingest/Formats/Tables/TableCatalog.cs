using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>Reads USGS's CSV, FDSN text, ZMAP, CSEP, and any table whose header names a time, a position and a magnitude.</summary>
internal sealed class TableCatalog(string fileName, Func<TextReader> open, ReadOptions options)
{
    private static readonly Column[] Needed =
        [Column.Time, Column.Date, Column.Minute, Column.Second, Column.Latitude, Column.Longitude, Column.Magnitude];

    private readonly BatchBuilder _batch = new(fileName, options);
    private readonly RowTimes _rowTimes = new();
    private DateOrder? _dateOrder = options.DateOrder == DateOrder.Unknown ? null : options.DateOrder;
    private string? _catalogId;

    public IEnumerable<ReportBatch> Read()
    {
        using var rows = new TableRows(open);
        var times = new TimeText(rows.Header.Zone ?? options.TimeZone ?? rows.Header.UsualZone, () => _dateOrder ??= FindDateOrder());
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
        CatalogFile.WarnOfAssumedZone(fileName, times, options);
        if (_rowTimes.LackedTimeOfDay)
        {
            options.Warn?.Invoke(
                $"{fileName}: dates without a time of day were taken as midnight; a column for it is called 'time' or 'jam'");
        }
    }

    /// <summary>Without the apostrophe that an export puts before text that a spreadsheet would run.</summary>
    private static string? Text(TableRows row, Column column) => row[column] switch
    {
        "" => null,
        ['\'', '=' or '+' or '-' or '@', ..] guarded => guarded[1..],
        var text => text,
    };

    /// <summary>A title such as "Lintang (LS)" gives the side of every number without a sign or a letter of its own.</summary>
    private static double Coordinate(TableRows row, Column column, string name)
    {
        var text = row[column];
        var degrees = NumberText.Required(name, text);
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
        if (row.CellCount == header.Count)
        {
            return;
        }

        // Where blanks separate the cells, a missing one shifts all that follow.
        var lastNeeded = header.Separator == TableHeader.Blanks && header[Column.Place] != header.Count - 1
            ? header.Count
            : Needed.Append(header.IsUsgs ? Column.Id : Column.Depth).Max(column => header[column]);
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

        return (_catalogId ??= id) == id ? true : throw new InvalidInputException(
            $"line {row.LineNumber}: catalog_id changes, so this is a CSEP forecast of many simulated catalogues; keep the rows of one");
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
            _batch.Skip("line", row.LineNumber, error.Message);
        }
        catch (InvalidInputException)
        {
            // The header again, where two files were joined.
        }
    }

    private void Add(TableRows row, TimeText times)
    {
        CheckLength(row);
        var origin = Origin.Checked(
            times.Parse(_rowTimes.Of(row)),
            Coordinate(row, Column.Latitude, "latitude"),
            Coordinate(row, Column.Longitude, "longitude"),
            NumberText.Optional("depth", row[Column.Depth]) * row.Header.KmPerDepthUnit,
            NumberText.Optional("magnitude", row[Column.Magnitude]));
        var (agency, id) = (row.Header.IsUsgs ? Report.UsgsSource : null, Text(row, Column.Id));
        var type = row.Header.IsUsgs
            ? Text(row, Column.AnyType) ?? Text(row, Column.EventType)
            : EventTypes.Of(Text(row, Column.EventType)) ?? EventTypes.IfRecognised(Text(row, Column.AnyType));

        // The time of the last update only orders revisions, so one that a spreadsheet has mangled must not cost the event.
        var updatedAt = Text(row, Column.Updated) is { } updated ? times.ParseOrNull(updated) : null;
        if (type == EventTypes.Withdrawn || row[Column.Status].Equals("deleted", StringComparison.OrdinalIgnoreCase))
        {
            _batch.Add(new Withdrawal(_batch.Source(agency), id, origin, updatedAt));
            return;
        }

        _batch.Add(_batch.NewReport(agency, id, origin) with
        {
            MagnitudeType = Text(row, Column.MagnitudeType),
            Place = Text(row, Column.Place),
            EventType = type,
            UpdatedAt = updatedAt,
        });
    }

    /// <summary>Reads the whole file for a day above 12. It shows nothing if there is none, or one on each side.</summary>
    private DateOrder FindDateOrder()
    {
        using var rows = new TableRows(open);
        var shown = new HashSet<DateOrder>();
        while (rows.MoveNext())
        {
            shown.Add(TimeText.OrderShownBy(rows[Column.Date]));
            shown.Add(TimeText.OrderShownBy(rows[Column.Time]));
        }

        shown.Remove(DateOrder.Unknown);
        return shown.Count == 1 ? shown.Single() : DateOrder.Unknown;
    }
}
