namespace Aftershock.Models.Catalogs;

/// <summary>The magnitude-frequency distribution: a Gutenberg-Richter law with a b-value of its own for each half unit.</summary>
/// <remarks>
/// Body-wave magnitudes saturate, so the b-value near the threshold, carried on to M7, would give too few large earthquakes.
/// </remarks>
/// <param name="MinMagnitude">The threshold, which all events reach.</param>
/// <param name="Slopes">The b-value of each half unit from the threshold up. The last applies up to <see cref="MaxMagnitude"/>.</param>
public sealed record MagnitudeLaw(double MinMagnitude, IReadOnlyList<double> Slopes)
{
    /// <summary>The magnitude of Chile's earthquake of 1960, the largest on record.</summary>
    public const double MaxMagnitude = 9.5;

    private const double BinWidth = 0.5;

    // The data count for as much as the prior once this many events reach a half unit.
    private const double PriorEvents = 40;

    public static MagnitudeLaw Straight(double minMagnitude, double b) => new(minMagnitude, [b]);

    /// <summary>
    /// Estimates each b-value. Where events are few, it leans to the catalogue's overall b, or from M5.5 up to the worldwide 1.
    /// </summary>
    public static MagnitudeLaw Estimate(IReadOnlyList<double> magnitudes, double minMagnitude)
    {
        var overall = Math.Clamp(GutenbergRichter.Estimate(magnitudes, minMagnitude)?.B ?? 1, 0.5, 2);
        var slopes = new List<double>();
        for (var from = minMagnitude; slopes.Count == 0 || from < MaxMagnitude; from += BinWidth)
        {
            var prior = Math.Pow(10, -BinWidth * (from < 5.5 ? overall : 1));
            var share = (CountAtOrAbove(from + BinWidth) + (PriorEvents * prior)) / (CountAtOrAbove(from) + PriorEvents);
            slopes.Add(-Math.Log10(share) / BinWidth);
        }

        return new MagnitudeLaw(minMagnitude, slopes);

        int CountAtOrAbove(double magnitude) => magnitudes.Count(m => m >= magnitude - 1e-6);
    }

    /// <summary>Returns the share of events at or above a magnitude. It is more than 1 for a magnitude under the threshold.</summary>
    public double ShareAbove(double magnitude)
    {
        var decades = 0.0;
        var left = magnitude - MinMagnitude;
        var k = 0;
        for (; k < Slopes.Count - 1 && left > BinWidth; k++)
        {
            decades += Slopes[k] * BinWidth;
            left -= BinWidth;
        }

        return magnitude > MaxMagnitude ? 0 : Math.Pow(10, -decades - (Slopes[k] * left));
    }

    /// <summary>Returns the magnitude that a share of events reach. It is the inverse of <see cref="ShareAbove"/>.</summary>
    internal double MagnitudeAtShare(double share)
    {
        var decades = -Math.Log10(share);
        var k = 0;
        for (; k < Slopes.Count - 1 && decades > Slopes[k] * BinWidth; k++)
        {
            decades -= Slopes[k] * BinWidth;
        }

        return Math.Min(MaxMagnitude, MinMagnitude + (k * BinWidth) + (decades / Slopes[k]));
    }
}
