using System.Text.RegularExpressions;

namespace Aftershock.Ingest.Formats;

/// <summary>Puts the ways of saying what an event was into QuakeML's words. Null is taken for an earthquake.</summary>
internal static partial class EventTypes
{
    public const string Withdrawn = "not existing";

    /// <summary>From a field that surely holds a type. The two-letter codes are the ISF bulletin's, which EMSC uses.</summary>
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

    /// <summary>
    /// From a column called only "type", which may as well hold "Mw" or "aftershock": those must not unmake an earthquake.
    /// </summary>
    public static string? NormalizeIfRecognised(string? text) => text is not null && Recognised().IsMatch(text) ? Normalize(text) : null;

    [GeneratedRegex(
        "quake|blast|explosion|ledakan|slide|longsor|collapse|burst|eruption|boom|other event|not existing",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Recognised();
}
