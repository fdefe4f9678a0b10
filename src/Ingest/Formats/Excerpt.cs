namespace Aftershock.Ingest.Formats;

internal static class Excerpt
{
    /// <summary>Makes untrusted text fit for one line of a message or a log: short, and without control characters.</summary>
    public static string From(string text, int maxCharacters = 60)
    {
        var kept = string.Concat(text.Take(maxCharacters).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? ' ' : c)).Trim();
        return text.Length > maxCharacters ? kept + "…" : kept;
    }
}
