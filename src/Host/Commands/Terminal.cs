using System.Text.Json;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>Where a command writes: its result to standard output, and all else to standard error.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    public static JsonSerializerOptions Indented =>
        field ??= JsonConventions.Apply(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" });

    /// <summary>A file's text must not reach the terminal as escape sequences.</summary>
    public static string Printable(string? text) => string.Concat((text ?? "").Select(c => char.IsControl(c) ? ' ' : c));

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    public void WriteJson<T>(T document) => Out.WriteLine(JsonSerializer.Serialize(document, Indented));

    /// <summary>Columns as wide as their widest cell. The first row is the heading.</summary>
    public void WriteTable(IEnumerable<string[]> rows)
    {
        var table = rows.ToList();
        var widths = table[0].Select((_, column) => table.Max(row => row[column].Length)).ToArray();
        foreach (var row in table)
        {
            Out.WriteLine(string.Join("  ", row.Select((cell, column) => Printable(cell).PadRight(widths[column]))).TrimEnd());
        }
    }
}
