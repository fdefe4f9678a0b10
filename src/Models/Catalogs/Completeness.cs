namespace Aftershock.Models.Catalogs;

/// <summary>The magnitude of completeness, above which a catalogue misses no event.</summary>
/// <remarks>
/// It is estimated by two of the methods that Woessner and Wiemer (2005) compare: maximum curvature, and the stability of b.
/// </remarks>
/// <param name="Mode">The fullest bin. Below it events are plainly missing.</param>
/// <param name="ByMaxCurvature">The mode plus the customary 0.2.</param>
/// <param name="ByStability">The lowest magnitude above which b stays within its error for half a unit; null if there is none.</param>
public sealed record Completeness(double Mode, double ByMaxCurvature, double? ByStability)
{
    private const int MinEventsForB = 30;

    /// <summary>Estimates it from all magnitudes, including those under any threshold. Returns null when there are none.</summary>
    public static Completeness? Estimate(IReadOnlyList<double> magnitudes)
    {
        if (magnitudes.Count == 0)
        {
            return null;
        }

        var width = Math.Max(0.1, GutenbergRichter.BinWidth(magnitudes));
        var binned = magnitudes.Select(m => Math.Round(Math.Floor((m / width) + 0.5 + 1e-6) * width, 6)).ToArray();
        var mode = binned.CountBy(m => m).OrderBy(bin => bin.Key).MaxBy(bin => bin.Value).Key;
        var bValues = new List<GutenbergRichter>();
        while (GutenbergRichter.Estimate(binned, mode + (bValues.Count * width)) is { Count: >= MinEventsForB } bValue)
        {
            bValues.Add(bValue);
        }

        var span = Math.Max(2, (int)Math.Round(0.5 / width));
        var stable = Enumerable.Range(0, Math.Max(0, bValues.Count - span + 1))
            .Where(i => Math.Abs(bValues.GetRange(i, span).Average(x => x.B) - bValues[i].B) <= bValues[i].StandardError)
            .Select(i => (double?)Math.Round(mode + (i * width), 6));
        return new Completeness(mode, Math.Round(mode + 0.2, 6), stable.FirstOrDefault());
    }
}
