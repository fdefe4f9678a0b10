using System.Globalization;
using System.Text.RegularExpressions;
using Aftershock.Models;
using nietras.SeparatedValues;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>Steps through the rows below a table's header.</summary>
internal sealed partial class TableRows : IDisposable
{
    private readonly TextReader _text;
    private readonly SepReader? _reader;
    private string[] _words = [];
    private int _nextLine;

    public TableRows(Func<TextReader> open)
    {
        using (var top = open())
        {
            Header = TableHeader.Find(top);
        }

        _text = open();
        try
        {
            for (_nextLine = 1; _nextLine <= Header.LineNumber; _nextLine++)
            {
                _text.ReadLine();
            }

            // Tables with bars between their cells (FDSN text) have no quoting.
            _reader = Header.Separator == TableHeader.Blanks ? null : new Sep(Header.Separator).Reader(o => o with
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = Header.Separator == '|',
            }).From(_text);
        }
        catch (NotSupportedException error)
        {
            _text.Dispose();
            throw TooLong(error);
        }
    }

    public TableHeader Header { get; }

    // Counted here because Sep, without a header of its own, gives the first row the second's number.
    public int LineNumber { get; private set; }

    public int CellCount => _reader?.Current.ColCount ?? _words.Length;

    /// <summary>The cell without its quotes and outer spaces; empty when the table or the row has no such column.</summary>
    public string this[Column column] => At(Header[column]);

    /// <summary>The number in a line such as "# of events: 12", which some servers put after the rows.</summary>
    public static int? ParseRowCount(string line) =>
        RowCount().Match(line) is { Success: true } match ? int.Parse(match.Groups["count"].ValueSpan, CultureInfo.InvariantCulture) : null;

    public string At(int index) => index >= 0 && index < CellCount ? Cell(index) : "";

    /// <summary>Moves to the next row that has anything in it.</summary>
    public bool MoveNext()
    {
        while (_reader is null ? ReadWords() : ReadRow(_reader))
        {
            if (!IsBlankFrom(0) && !IsComment() && !IsRowCount())
            {
                return true;
            }
        }

        return false;
    }

    public bool IsBlankFrom(int firstCell)
    {
        for (var i = firstCell; i < CellCount; i++)
        {
            // Old Windows programs end a file with Ctrl-Z.
            if (!Span(i).Trim("\"\u001A\0").IsWhiteSpace())
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _text.Dispose();
    }

    private static InvalidInputException TooLong(Exception cause) =>
        new("a row is millions of characters long; a quotation mark is probably never closed", cause);

    [GeneratedRegex(
        @"^[#\s]*(((total|number|of)\s+)*events(\s+found)?\s*[:=]?\s*(?<count>[0-9]{1,9})|(?<count>[0-9]{1,9})\s+events?(\s+found)?)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex RowCount();

    private bool IsRowCount() => CellCount == 1 && ParseRowCount(Cell(0)) is not null;

    /// <summary>A spreadsheet's #N/A, or the ##### of a narrow column, starts a row and not a comment.</summary>
    private bool IsComment() => Span(0) is ['#' or '%', ..] first
        && !(CellCount == Header.Count
            && !IsBlankFrom(1)
            && (first is "#N/A" or "#REF!" or "#VALUE!" or "#NAME?"
                || (_reader is not null && first.Length > 2 && !first.ContainsAnyExcept('#'))));

    private ReadOnlySpan<char> Span(int index) => _reader is null ? _words[index] : _reader.Current[index].Span;

    private bool ReadWords()
    {
        var line = _text.ReadBoundedLine();

        // A place in the last column may have spaces in it.
        _words = TableHeader.SplitAtBlanks(line ?? "", Header[Column.Place] == Header.Count - 1 ? Header.Count : int.MaxValue);
        LineNumber = _nextLine;
        _nextLine++;
        return line is not null;
    }

    private bool ReadRow(SepReader reader)
    {
        try
        {
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException error)
        {
            throw TooLong(error);
        }

        LineNumber = _nextLine;
        _nextLine += 1 + reader.Current.Span.Count('\n');
        CheckQuotes(reader.Current);
        return true;
    }

    private string Cell(int index)
    {
        var cell = Span(index).Trim();
        return cell is ['"', .. var quoted, '"']
            ? quoted.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
            : cell.ToString();
    }

    /// <summary>A stray quotation mark would swallow the rows after it into one cell, without a trace.</summary>
    private void CheckQuotes(SepReader.Row row)
    {
        for (var i = 0; row.Span.ContainsAny('\n', '\r') && i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim();
            if (cell.ContainsAny('\n', '\r') && cell.Count(Header.Separator) >= Header.Count - 1)
            {
                throw new InvalidInputException($"line {LineNumber}: a quotation mark is not closed, so the rows after it run together");
            }
        }
    }
}
