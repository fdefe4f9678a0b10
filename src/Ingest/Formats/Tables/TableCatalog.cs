using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>Reads USGS's CSV, and any other table whose header names a time, a latitude, a longitude and a magnitude.</summary>
internal sealed class TableCatalog(string fileName, Func<TextReader> open, ReadOptions options)
{
    private const int RowsPerBatch = 10_000;

    private readonly string _fileSource = FileIdentity.Source(fileName);
    private DateOrder? _dateOrder = options.DateOrder == DateOrder.Unknown ? null : options.DateOrder;

    public IEnumerable<ReportBatch> Read()
    {
        using var rows = new TableRows(open());
        var times = new TimeText(rows.Header.Zone ?? options.TimeZone, () => _dateOrder ??= FindDateOrder());
        for (var more = true; more;)
        {
            var (reports, withdrawals, skipped) = (new List<Report>(), new List<Withdrawal>(), new List<Skipped>());
            while (reports.Count < RowsPerBatch && (more = rows.MoveNext()))
            {
                try
                {
                    Add(rows, times, reports, withdrawals);
                }
                catch (InvalidInputException) when (_dateOrder == DateOrder.Unknown)
                {
                    throw new InvalidInputException(
                        $"line {rows.LineNumber}: the date in '{TimeOf(rows)}' may have the day or the month first, and the other rows "
                        + "do not settle it; give --date-order dmy or --date-order mdy");
                }
                catch (InvalidInputException error) when (!rows.Header.IsTitleOf(Column.Latitude, rows[Column.Latitude]))
                {
                    skipped.Add(new Skipped($"{fileName} line {rows.LineNumber}", error.Message));
                }
                catch (InvalidInputException)
                {
                    // The header again, where two files were joined.
                }
            }

            yield return new ReportBatch { Reports = reports, Withdrawals = withdrawals, Skipped = skipped };
        }

        CatalogFile.WarnOfAssumedZone(fileName, times, options);
    }

    private static string TimeOf(TableRows row)
    {
        var (date, time) = (row[Column.Date], row[Column.Time]);
        return date.Length == 0 || time.Length >= 10 && TimeText.HasTimeOfDay(time) ? time : $"{date} {time}";
    }

    private static string? Text(TableRows row, Column column) => row[column] is { Length: > 0 } text ? text : null;

    /// <summary>
    /// A row that is too long has its cells out of place. One that ends at a number we need may have lost its last digits.
    /// </summary>
    private static void CheckLength(TableRows row)
    {
        var header = row.Header;
        var lastNeeded = Math.Max(
            Math.Max(Math.Max(header[Column.Time], header[Column.Date]), Math.Max(header[Column.Latitude], header[Column.Longitude])),
            Math.Max(header[Column.Magnitude], header.IsUsgs ? header[Column.Id] : header[Column.Depth]));
        if (row.CellCount < header.Count ? row.CellCount <= lastNeeded + 1 : !row.IsBlankFrom(header.Count))
        {
            throw new InvalidInputException($"the row has {row.CellCount} cells where the header has {header.Count}");
        }
    }

    // The time of the last update only orders revisions, so one that a spreadsheet has mangled must not cost the event.
    private static DateTimeOffset? UpdatedAt(TableRows row, TimeText times)
    {
        try
        {
            return Text(row, Column.Updated) is { } text ? times.Parse(text) : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private void Add(TableRows row, TimeText times, List<Report> reports, List<Withdrawal> withdrawals)
    {
        CheckLength(row);
        var origin = Origin.Checked(
            TimeOf(row) is { Length: > 0 } time ? times.Parse(time) : throw new InvalidInputException("time is missing"),
            NumberText.Required("latitude", row[Column.Latitude]),
            NumberText.Required("longitude", row[Column.Longitude]),
            NumberText.Optional("depth", row[Column.Depth]) * row.Header.KmPerDepthUnit,
            NumberText.Optional("magnitude", row[Column.Magnitude]));
        var isUsgs = row.Header.IsUsgs;
        var (source, id) = (isUsgs ? Report.UsgsSource : _fileSource, Text(row, Column.Id));
        if (row[Column.Status].Equals("deleted", StringComparison.OrdinalIgnoreCase))
        {
            withdrawals.Add(new Withdrawal(source, id, origin, UpdatedAt(row, times)));
            return;
        }

        origin = options.Now is { } now ? origin.NotAfter(now) : origin;
        reports.Add(new Report(source, isUsgs && id is not null ? id : FileIdentity.Id(id, origin), origin)
        {
            MagnitudeType = Text(row, Column.MagnitudeType),
            Place = Text(row, Column.Place),
            EventType = Text(row, Column.EventType),
            UpdatedAt = UpdatedAt(row, times),
        });
    }

    /// <summary>Reads the whole file for a day above 12. It shows nothing if there is none, or one on each side.</summary>
    private DateOrder FindDateOrder()
    {
        using var rows = new TableRows(open());
        var shown = new HashSet<DateOrder>();
        while (rows.MoveNext())
        {
            shown.Add(TimeText.OrderShownBy(TimeOf(rows)));
        }

        shown.Remove(DateOrder.Unknown);
        return shown.Count == 1 ? shown.Single() : DateOrder.Unknown;
    }
}
