using Aftershock.Models;
using nietras.SeparatedValues;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>Steps through the rows below a table's header.</summary>
internal sealed class TableRows : IDisposable
{
    private readonly TextReader _text;
    private readonly SepReader _reader;
    private int _nextLine;

    public TableRows(TextReader text)
    {
        _text = text;
        try
        {
            Header = TableHeader.Find(text);
            _nextLine = Header.LineNumber + 1;

            // Tables with bars between their cells (FDSN text) have no quoting.
            var options = new Sep(Header.Separator).Reader(o => o with
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = Header.Separator == '|',
            });
            _reader = options.From(text);
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    public TableHeader Header { get; }

    // Counted here because Sep, without a header of its own, gives the first row the second's number.
    public int LineNumber { get; private set; }

    public int CellCount => _reader.Current.ColCount;

    /// <summary>The cell without its quotes and outer spaces; empty when the table or the row has no such column.</summary>
    public string this[Column column] => Header[column] is var index and >= 0 && index < CellCount ? Cell(index) : "";

    /// <summary>Moves to the next row that has anything in it.</summary>
    public bool MoveNext()
    {
        while (ReadRow())
        {
            LineNumber = _nextLine;
            _nextLine += 1 + _reader.Current.Span.Count('\n');
            CheckQuotes();
            if (!IsBlankFrom(0) && !_reader.Current.Span.StartsWith('#'))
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
            if (!_reader.Current[i].Span.Trim("\"\u001A\0").IsWhiteSpace())
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    private bool ReadRow()
    {
        try
        {
            return _reader.MoveNext();
        }
        catch (NotSupportedException error)
        {
            throw new InvalidInputException("a row is millions of characters long; a quotation mark is probably never closed", error);
        }
    }

    private string Cell(int index)
    {
        var cell = _reader.Current[index].Span.Trim();
        return cell is ['"', .. var quoted, '"']
            ? quoted.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
            : cell.ToString();
    }

    /// <summary>A stray quotation mark would swallow the rows after it into one cell, without a trace.</summary>
    private void CheckQuotes()
    {
        var row = _reader.Current;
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
