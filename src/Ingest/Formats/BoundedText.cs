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
        var block = new char[4096];
        while (reader.Read(block) is var count and > 0)
        {
            if (text.Append(block, 0, count).Length > InputLimits.JsonCharacters)
            {
                throw new InvalidInputException($"JSON is limited to {InputLimits.JsonCharacters >> 20} MB; split it, or save it as CSV");
            }
        }

        return text.ToString();
    }
}
