using System.Text.RegularExpressions;

namespace Aftershock.Ingest.Formats;

/// <summary>Translates event types into QuakeML's terms. Null is taken for an earthquake.</summary>
internal static partial class EventTypes
{
    public const string Withdrawn = "not existing";
    public const string Test = "test";

    /// <summary>For a field that surely holds an event type. The two-letter codes are the ISF bulletin's, or SCEDC's.</summary>
    public static string? Normalize(string? text) => text?.ToLowerInvariant() switch
    {
        null or "" or "not reported" or "uk" or "unknown" => null,
        "ke" or "se" or "fe" or "de" or "eq" or "quake" => "earthquake",
        "km" or "sm" => "mining explosion",
        "kh" or "sh" or "kx" or "sx" or "ex" => "explosion",
        "qb" => "quarry blast",
        "kn" or "sn" or "nt" => "nuclear explosion",
        "kr" or "sr" => "rock burst",
        "ki" or "si" => "induced or triggered event",
        "ls" => "landslide",
        _ when IsTest(text) => Test,
        "mainshock" or "main shock" or "aftershock" or "foreshock" or "swarm" or "utama" or "susulan" or "pendahuluan" => "earthquake",
        var word when word.Contains("gempa", StringComparison.Ordinal) || word is "tektonik" or "tectonic" => "earthquake",
        _ => text.Replace('_', ' '),
    };

    /// <summary>For a column called only "type". It may hold something else, such as "Mw", which must not exclude an earthquake.</summary>
    public static string? NormalizeIfRecognised(string? text) =>
        text is not null && (Recognised().IsMatch(text) || IsTest(text)) ? Normalize(text) : null;

    /// <summary>A "nuclear test" is a real explosion, and keeps its name.</summary>
    public static bool IsTest(string text) => TestMark().IsMatch(text);

    [GeneratedRegex(
        "^(earthquake[ _-]?)?(test|exercise|drill|uji[ _-]?coba|latihan)([ _-]?(event|earthquake|message))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TestMark();

    [GeneratedRegex(
        "(earth|ice[ _-]?)quake|induced|blast|explosion|nuclear|ledakan|slide|longsor|collapse|burst|eruption|boom|other event"
        + "|not[ _]existing|^(qb|ex|nt|[ks][mhxn])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Recognised();
}
