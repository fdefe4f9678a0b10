namespace Aftershock.Models.Catalogs;

/// <summary>A Gutenberg-Richter b-value, its standard error and the number of magnitudes behind it.</summary>
public sealed record GutenbergRichter(double B, double StandardError, int Count)
{
    private static readonly double[] UsualBinWidths = [0.5, 0.2, 0.1, 0.05, 0.01];

    /// <summary>The worldwide b-value, for catalogues too small to have their own.</summary>
    public static GutenbergRichter Generic { get; } = new(1, 0, 0);

    /// <summary>Returns 10^(−b m), the share of events that are at least m above the threshold.</summary>
    public double ShareAbove(double magnitudeExcess) => Math.Pow(10, -B * magnitudeExcess);

    /// <summary>
    /// Estimates b by maximum likelihood for binned magnitudes (Tinti and Mulargia 1987), which becomes the formula of Aki (1965) as the
    /// bins vanish. Returns null when the magnitudes at or above <paramref name="minMagnitude"/> have no spread.
    /// </summary>
    public static GutenbergRichter? Estimate(IReadOnlyList<double> magnitudes, double minMagnitude)
    {
        var binWidth = BinWidth(magnitudes);
        var lowestBin = binWidth > 0 ? Math.Ceiling((minMagnitude / binWidth) - 1e-4) * binWidth : minMagnitude;
        var excesses = magnitudes.Where(m => m >= minMagnitude - 1e-6).Select(m => m - lowestBin).ToArray();
        return FromExcesses(excesses, binWidth);
    }

    /// <summary>
    /// The b-positive estimate of van der Elst (2021), from the amounts by which magnitudes in time order exceed the one before.
    /// Small events missed after a large one hardly affect it.
    /// </summary>
    public static GutenbergRichter? EstimatePositive(IReadOnlyList<double> magnitudesByTime)
    {
        // Differences under 0.2 are the ones that missed events and errors of magnitude distort.
        var binWidth = BinWidth(magnitudesByTime);
        var minRise = binWidth > 0 ? Math.Ceiling((0.2 / binWidth) - 1e-4) * binWidth : 0.2;
        var rises = magnitudesByTime.Skip(1).Zip(magnitudesByTime, (later, earlier) => later - earlier - minRise);
        return FromExcesses([.. rises.Where(rise => rise > -1e-6)], binWidth);
    }

    /// <summary>Returns the step in which nine magnitudes in ten are reported, or zero when they are continuous.</summary>
    internal static double BinWidth(IReadOnlyList<double> magnitudes)
    {
        foreach (var width in UsualBinWidths)
        {
            var onStep = magnitudes.Count(m => Math.Abs((m / width) - Math.Round(m / width)) < 1e-4);
            if (onStep >= 0.9 * magnitudes.Count)
            {
                return width;
            }
        }

        return 0;
    }

    private static GutenbergRichter? FromExcesses(double[] excesses, double binWidth)
    {
        var mean = excesses.Length < 2 ? 0 : excesses.Average();
        if (mean <= 1e-9)
        {
            return null;
        }

        var b = (binWidth > 0 ? Math.Log(1 + (binWidth / mean)) / binWidth : 1 / mean) / Math.Log(10);

        // This is the standard error of Shi and Bolt (1982).
        var varianceOfMean = excesses.Sum(x => (x - mean) * (x - mean)) / excesses.Length / (excesses.Length - 1);
        return new GutenbergRichter(b, Math.Log(10) * b * b * Math.Sqrt(varianceOfMean), excesses.Length);
    }
}
