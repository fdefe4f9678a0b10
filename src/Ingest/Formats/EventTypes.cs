using System.Text.RegularExpressions;

namespace Aftershock.Ingest.Formats;

/// <summary>Translates event types into QuakeML's terms. Null is taken for an earthquake.</summary>
internal static partial class EventTypes
{
    public const string Withdrawn = "not existing";

    /// <summary>For a field that surely holds an event type. The two-letter codes are the ISF bulletin's, which EMSC uses.</summary>
    public static string? Normalize(string? text) => text?.ToLowerInvariant() switch
    {
        null or "" or "not reported" or "uk" or "unknown" => null,
        "ke" or "se" or "fe" or "de" or "eq" => "earthquake",
        "km" or "sm" => "mining explosion",
        "kh" or "sh" or "kx" or "sx" => "explosion",
        "kn" or "sn" => "nuclear explosion",
        "kr" or "sr" => "rock burst",
        "ki" or "si" => "induced or triggered event",
        "ls" => "landslide",
        "mainshock" or "main shock" or "aftershock" or "foreshock" or "swarm" or "utama" or "susulan" or "pendahuluan" => "earthquake",
        var word when word.Contains("gempa", StringComparison.Ordinal) || word is "tektonik" or "tectonic" => "earthquake",
        _ => text.Replace('_', ' '),
    };

    /// <summary>For a column called only "type". It may hold something else, such as "Mw", which must not exclude an earthquake.</summary>
    public static string? NormalizeIfRecognised(string? text) => text is not null && Recognised().IsMatch(text) ? Normalize(text) : null;

    [GeneratedRegex(
        "quake|blast|explosion|ledakan|slide|longsor|collapse|burst|eruption|boom|other event|not existing",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Recognised();
}
