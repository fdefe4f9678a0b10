using System.Text.Json;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>Reads the members of a JSON object, with errors that name the member. A null counts as absent.</summary>
internal static class JsonFields
{
    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = InputLimits.Nesting };

    public static JsonDocument Parse(string text)
    {
        try
        {
            var document = JsonDocument.Parse(text.TrimStart('\uFEFF'), Lenient);

            // Half a surrogate pair in a name or a value would otherwise throw only when it is looked at.
            if (text.Contains("\\ud", StringComparison.OrdinalIgnoreCase))
            {
                using var writer = new Utf8JsonWriter(Stream.Null);
                document.WriteTo(writer);
            }

            return document;
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new InvalidInputException("not valid JSON: it has a broken Unicode escape", error);
        }
        catch (JsonException error)
        {
            var cause = Excerpt.From(error.Message.Split(" LineNumber:")[0], 200);
            throw new InvalidInputException(
                $"not valid JSON at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}: {cause}", error);
        }
    }

    public static JsonElement? Member(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    /// <summary>A string, or a number as it was written; null when empty.</summary>
    public static string? Text(this JsonElement element, string name) => element.Member(name)?.AsText(name);

    public static string? AsText(this JsonElement value, string name) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString() is { Length: > 0 } text ? text : null,
        JsonValueKind.Number => value.GetRawText(),
        _ => throw WrongKind(name, value, "text"),
    };

    public static double? Number(this JsonElement element, string name) => element.Member(name)?.AsNumber(name);

    public static double? AsNumber(this JsonElement value, string name) => value.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.Number when value.TryGetDouble(out var number) && double.IsFinite(number) => number,
        JsonValueKind.String => NumberParser.Optional(name, value.GetString()!),
        _ => throw WrongKind(name, value, "a number"),
    };

    /// <summary>ISO 8601 text, or milliseconds since 1970.</summary>
    public static DateTimeOffset? Time(this JsonElement element, string name, TimeText times) => element.Member(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.String } value => times.Parse(value.GetString()!),
        { ValueKind: JsonValueKind.Number } value when value.TryGetDouble(out var milliseconds) && Math.Abs(milliseconds) < 6e13 =>
            DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(milliseconds)),
        { } value => throw WrongKind(name, value, "a time"),
    };

    public static InvalidInputException Missing(string name) => new($"{name} is missing");

    public static InvalidInputException WrongKind(string name, JsonElement value, string expected) =>
        new($"{name} is {Excerpt.From(value.GetRawText())}, not {expected}");
}
