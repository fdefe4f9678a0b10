namespace Aftershock.Models;

/// <summary>XML text: makes text that came from outside safe to write into an XML document.</summary>
public static class OutsideText
{
    /// <summary>XML cannot hold control characters or half a surrogate pair, even escaped. They become spaces or U+FFFD.</summary>
    public static string ForXml(this string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        rune.Value is < 0x20 and not ('\n' or '\t') or 0xFFFE or 0xFFFF ? " " : rune.ToString()));
}
