using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Aftershock.Models;

/// <summary>How all JSON is written: camel-case names, enums as in "very-high", and times as ISO 8601 in UTC.</summary>
public static class JsonConventions
{
    public static JsonSerializerOptions Options { get; } = Apply(new JsonSerializerOptions());

    public static JsonSerializerOptions Apply(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.NumberHandling = JsonNumberHandling.Strict;

        // Accents and quotes stay readable. This JSON is never pasted into a page as markup.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        options.Converters.Add(new UtcConverter());
        return options;
    }

    /// <summary>Returns an enum's value as JSON has it.</summary>
    public static string Label(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <exception cref="InvalidInputException">No value has that label.</exception>
    public static T ParseLabel<T>(string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => value.Label().Equals(text, StringComparison.OrdinalIgnoreCase)).Cast<T?>().FirstOrDefault()
        ?? throw new InvalidInputException(
            $"'{text}' is not one of {string.Join(", ", Enum.GetValues<T>().Select(value => value.Label()))}");

    /// <summary>
    /// Rounds to some significant digits. A forecast is no more precise than that, and more digits only lengthen a message.
    /// </summary>
    public static double ToSignificant(this double value, int digits)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value;
        }

        // Powers of ten up to 10^22 are exact, so the result is the double nearest to the short decimal.
        var shift = digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        var scale = Math.Pow(10, Math.Min(300, Math.Abs(shift)));
        return shift >= 0 ? Math.Round(value * scale) / scale : Math.Round(value / scale) * scale;
    }

    private sealed class UtcConverter : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDateTimeOffset();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToIso());
    }
}
