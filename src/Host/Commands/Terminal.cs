using System.Text.Json;
using Aftershock.Host.Reports;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>Where a command writes: its result to standard output, and all else to standard error.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    public static JsonSerializerOptions IndentedJson =>
        field ??= JsonConventions.Apply(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" });

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    public void WriteWarnings(IEnumerable<string> messages)
    {
        foreach (var message in messages)
        {
            Warn(message);
        }
    }

    public void WriteJson<T>(T document) => Out.WriteLine(JsonSerializer.Serialize(document, IndentedJson));

    /// <summary>Prints the UTF-8 text that <paramref name="write"/> puts in a stream. Nothing is printed if it throws.</summary>
    public void WriteUtf8(Action<Stream> write)
    {
        using var buffer = new MemoryStream();
        write(buffer);
        buffer.Position = 0;
        using var text = new StreamReader(buffer);
        var block = new char[1 << 14];
        while (!text.EndOfStream)
        {
            Out.Write(block, 0, text.Read(block));
        }
    }

    public void WriteSummary(AnalysisReport report)
    {
        Out.WriteLine(report.Title);
        foreach (var section in report.Summary)
        {
            switch (section)
            {
                case Heading heading:
                    Out.WriteLine();
                    Out.WriteLine(heading.Text);
                    break;
                case Paragraph paragraph:
                    Out.WriteLine(WithoutControlCharacters(paragraph.Text));
                    break;
                case Table table:
                    WriteTable(table.Rows);
                    break;
            }
        }
    }

    /// <summary>Makes each column as wide as its widest cell.</summary>
    public void WriteTable(IEnumerable<string[]> rows)
    {
        var table = rows.ToList();
        var widths = table[0].Select((_, column) => table.Max(row => row[column].Length)).ToArray();
        foreach (var row in table)
        {
            var cells = row.Select((cell, column) => WithoutControlCharacters(cell).PadRight(widths[column]));
            Out.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    /// <summary>Text from a file must not reach the terminal as escape sequences.</summary>
    private static string WithoutControlCharacters(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
