using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Tables;
using Aftershock.Models;
using nietras.SeparatedValues;

namespace Aftershock.Ingest.Layers;

/// <summary>A table of measurements, with a header or with its columns in a customary order. One bad row rejects the whole table.</summary>
internal sealed class NumberTable
{
    private readonly ColumnTitle[] _titles;
    private readonly int[] _columns;
    private string[] _cells = [];

    private NumberTable(ColumnTitle[] titles, int[] columns)
    {
        _titles = titles;
        _columns = columns;
    }

    /// <param name="path">The file.</param>
    /// <param name="names">For each column in its customary place, the names that it may have, the usual one first.</param>
    /// <param name="required">How many of the first columns must be there.</param>
    /// <param name="read">Makes an item of a row, or null to pass over it.</param>
    public static List<T> Read<T>(string path, string[] names, int required, Func<NumberTable, T?> read)
        where T : class
    {
        var open = TextDecoder.ForFile(path);
        var items = new List<T>();
        var number = 0;
        try
        {
            using var text = open();
            var table = default(NumberTable);
            var separator = ',';
            while (text.ReadBoundedLine() is { } line)
            {
                number++;
                if (table is null)
                {
                    separator = ";\t|,".FirstOrDefault(line.Contains, TableHeader.Blanks);
                    table = TryCreate(Split(line.TrimStart('#', '%'), separator), names, required, out var isHeader);
                    if (table is null || isHeader)
                    {
                        continue;
                    }
                }

                table._cells = Split(line, separator);
                var isComment = line is ['#' or '%', ..] && !IsSpreadsheetError(table._cells.FirstOrDefault());
                var isEmpty = isComment || table._cells.All(cell => cell.Length == 0);
                if (!isEmpty && table._titles.Length > 0 && table._cells.Skip(table._titles.Length).Any(cell => cell.Length > 0))
                {
                    throw new InvalidInputException($"the row has {table._cells.Length} cells where the header has {table._titles.Length}");
                }

                if (!isEmpty && !table.IsHeaderAgain() && read(table) is { } item)
                {
                    items.Add(item);
                }
            }
        }
        catch (Exception error) when (error is InvalidInputException or IOException or InvalidDataException)
        {
            throw new InvalidInputException($"{path} line {number}: {error.Message}", error);
        }

        return items.Count > 0
            ? items
            : throw new InvalidInputException(
                $"{path}: no rows under a header with {string.Join(", ", names.Take(required).Select(x => x.Split(' ')[0]))}");
    }

    public string Text(int column) => _cells.ElementAtOrDefault(_columns[column]) ?? "";

    public string Unit(int column) => _titles.ElementAtOrDefault(_columns[column]).Unit ?? "";

    public double? Number(int column, string name, double min, double max) => NumberParser.OptionalInRange(name, Text(column), min, max);

    public double Required(int column, string name, double min, double max) =>
        Number(column, name, min, max) ?? throw new InvalidInputException($"{name} is missing");

    private static NumberTable? TryCreate(string[] cells, string[] names, int required, out bool isHeader)
    {
        var titles = Array.ConvertAll(cells, ColumnTitle.Parse);
        var columns = Array.ConvertAll(names, choices => choices.Split(' ')
            .Select(name => Array.FindIndex(titles, title => title.Name == name))
            .FirstOrDefault(index => index >= 0, -1));
        isHeader = columns.Take(required).All(index => index >= 0);
        if (!isHeader && columns.Take(required).Count(index => index >= 0) >= 2 && cells.All(cell => cell.Length < 30))
        {
            throw new InvalidInputException($"the header has no column {names[Array.IndexOf(columns, -1)].Split(' ')[0]}");
        }

        if (isHeader)
        {
            return new NumberTable(titles, columns);
        }

        var isRow = cells.Length >= required && cells.Take(2).All(cell => cell is [(>= '0' and <= '9') or '-' or '−' or '+' or '.', ..]);
        return isRow ? new NumberTable([], [.. Enumerable.Range(0, names.Length)]) : null;
    }

    private static string[] Split(string line, char separator)
    {
        if (separator == TableHeader.Blanks)
        {
            return TableHeader.SplitAtBlanks(line);
        }

        if (!line.Contains('"', StringComparison.Ordinal))
        {
            return line.TrimEnd('\u001A').Split(separator, StringSplitOptions.TrimEntries);
        }

        using var reader = new Sep(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All })
            .FromText(line);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    private static bool IsSpreadsheetError(string? cell) => cell is "#N/A" or "#VALUE!" or "#REF!" or "#DIV/0!" or "#NUM!" or "#NAME?";

    private bool IsHeaderAgain() => _titles.Length > 0 && ColumnTitle.Parse(Text(0)) == _titles[_columns[0]];
}
