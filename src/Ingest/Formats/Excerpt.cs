namespace Aftershock.Ingest.Formats;

internal static class Excerpt
{
    /// <summary>Outside text made fit for one line of a message or a log: short, and without control characters.</summary>
    public static string Of(string text, int mostCharacters = 60)
    {
        var kept = string.Concat(text.Take(mostCharacters).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? ' ' : c)).Trim();
        return text.Length > mostCharacters ? kept + "…" : kept;
    }
}
