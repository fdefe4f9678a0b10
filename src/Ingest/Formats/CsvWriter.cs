using System.Globalization;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>Writes CSV that is safe to open in a spreadsheet.</summary>
internal static class CsvWriter
{
    public static void Write(Stream stream, string[] header, IEnumerable<object?[]> rows)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (var row in rows.Prepend(header))
        {
            writer.WriteLine(string.Join(',', row.Select(FormatCell)));
        }
    }

    private static string FormatCell(object? value) => value switch
    {
        DateTimeOffset time => time.ToIso(),

        // A spreadsheet would run text that starts like a formula.
        string text and ['=' or '+' or '-' or '@' or '\t' or '\r', ..] => FormatCell($"'{text}"),
        string text when text.AsSpan().ContainsAny(",;\"\n\r") => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
