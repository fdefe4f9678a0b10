using System.Globalization;
using System.Text.RegularExpressions;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>Reads a coordinate, depth or magnitude. None reaches a thousand, so a comma in one can only be a decimal comma.</summary>
internal static partial class NumberParser
{
    private static readonly HashSet<string> Blanks =
        new(["", "-", "--", "NA", "N/A", "#N/A", "NaN", "null", "None"], StringComparer.OrdinalIgnoreCase);

    public static bool IsBlank(string text) => Blanks.Contains(text.Trim());

    public static double Required(string name, string text) =>
        Optional(name, text) ?? throw new InvalidInputException($"{name} is missing");

    public static double? OptionalInRange(string name, string text, double min, double max) => Optional(name, text) switch
    {
        null => null,
        var value when value >= min && value <= max => value,
        var value => throw new InvalidInputException(FormattableString.Invariant($"{name} is {value}, outside {min} to {max}")),
    };

    public static double? Optional(string name, string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain) && double.IsFinite(plain))
        {
            return plain;
        }

        if (IsBlank(text))
        {
            return null;
        }

        var bare = name == "magnitude" ? ScalePrefix().Replace(text, "") : text;
        var match = Pattern().Match(bare.Replace('−', '-').Replace('–', '-').Replace(',', '.'));
        if (!match.Success
            || !double.TryParse(match.Groups["number"].ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            throw NotANumber(name, text);
        }

        // Lintang utara and selatan are north and south; bujur timur and barat are east and west.
        return (name, match.Groups["unit"].Value.ToUpperInvariant()) switch
        {
            (_, "") or ("depth", "KM") or ("magnitude", "SR" or "M" or "MW" or "ML" or "MB" or "MS") => value,
            ("latitude", "N" or "LU") or ("longitude", "E" or "BT") when value >= 0 => value,
            ("latitude", "S" or "LS") or ("longitude", "W" or "BB") => -Math.Abs(value),
            _ => throw NotANumber(name, text),
        };
    }

    private static InvalidInputException NotANumber(string name, string text) => new($"{name} '{Excerpt.From(text)}' is not a number");

    [GeneratedRegex(
        @"^\s*'?(?<number>[-+]?[0-9.]+([eE][-+]?[0-9]+)?)(?>\s*)[°º]?(?>\s*)(?<unit>[A-Za-z]*)\s*$", RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();

    [GeneratedRegex(@"^\s*M[wWlLbBsS]?\s*")]
    private static partial Regex ScalePrefix();
}
