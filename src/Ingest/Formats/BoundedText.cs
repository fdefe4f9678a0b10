using System.Text;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>Reads text up to a limit. The framework's own methods would go on until memory ran out.</summary>
internal static class BoundedText
{
    public static string? ReadBoundedLine(this TextReader reader)
    {
        var line = new StringBuilder();
        var next = reader.Read();
        for (; next is not (-1 or '\n' or '\r'); next = reader.Read())
        {
            if (line.Append((char)next).Length > InputLimits.LineCharacters)
            {
                throw new InvalidInputException($"a line is longer than the limit of {InputLimits.LineCharacters:N0} characters");
            }
        }

        if (next == '\r' && reader.Peek() == '\n')
        {
            reader.Read();
        }

        return next < 0 && line.Length == 0 ? null : line.ToString();
    }

    public static string ReadJson(this TextReader reader)
    {
        var text = new StringBuilder();
        ReadJsonBlocks(reader, (block, count) => text.Append(block, 0, count));
        return text.ToString();
    }

    /// <summary>Measures the text before it keeps any, because the size of a packed file does not show its length.</summary>
    public static string ReadJson(Func<TextReader> open)
    {
        using (var measured = open())
        {
            ReadJsonBlocks(measured, (_, _) => { });
        }

        using var reader = open();
        return reader.ReadJson();
    }

    private static void ReadJsonBlocks(TextReader reader, Action<char[], int> take)
    {
        if (reader is StreamReader { BaseStream: { CanSeek: true, Length: > InputLimits.JsonCharacters } })
        {
            throw JsonTooLong();
        }

        var block = new char[4096];
        var length = 0;
        while (reader.Read(block) is var count and > 0)
        {
            length += count;
            if (length > InputLimits.JsonCharacters)
            {
                throw JsonTooLong();
            }

            take(block, count);
        }
    }

    private static InvalidInputException JsonTooLong() =>
        new($"JSON is limited to {InputLimits.JsonCharacters >> 20} MB; split it, or save it as CSV");
}
