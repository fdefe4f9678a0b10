namespace Aftershock.Host.Common;

/// <summary>Finds what a misspelt setting or command was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The known word that is fewest edits away, or null if that is more than <paramref name="maxEdits"/>.</summary>
    public static string? Nearest(string word, IEnumerable<string> known, int maxEdits)
    {
        var nearest = known.MinBy(candidate => EditDistance(word, candidate));
        return nearest is not null && EditDistance(word, nearest) <= maxEdits ? nearest : null;
    }

    /// <summary>Levenshtein's distance, without regard to case.</summary>
    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var substitution = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
