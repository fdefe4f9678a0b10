namespace Aftershock.Models.Catalogs;

/// <summary>
/// The share of events at or above each magnitude: a Gutenberg-Richter line with a slope of its own for each half unit. Body-wave
/// magnitudes saturate, so the slope near the threshold, carried on to M7, would give too few large earthquakes.
/// </summary>
/// <param name="MinMagnitude">Where the share is 1.</param>
/// <param name="Slopes">The b of each half unit from there. The last goes on to <see cref="MaxMagnitude"/>.</param>
public sealed record MagnitudeLaw(double MinMagnitude, IReadOnlyList<double> Slopes)
{
    /// <summary>That of Chile in 1960, the largest on record.</summary>
    public const double MaxMagnitude = 9.5;

    private const double Width = 0.5;

    // A slope counts for as much as its prior once this many events reach its stretch.
    private const double PriorEvents = 40;

    public static MagnitudeLaw Straight(double minMagnitude, double b) => new(minMagnitude, [b]);

    /// <summary>Where events are few, a slope leans to the catalogue's overall one, or above M5.5 to the worldwide 1.</summary>
    public static MagnitudeLaw Estimate(IReadOnlyList<double> magnitudes, double minMagnitude)
    {
        var overall = Math.Clamp(GutenbergRichter.Estimate(magnitudes, minMagnitude)?.B ?? 1, 0.5, 2);
        var slopes = new List<double>();
        for (var from = minMagnitude; slopes.Count == 0 || from < MaxMagnitude; from += Width)
        {
            var prior = Math.Pow(10, -Width * (from < 5.5 ? overall : 1));
            slopes.Add(-Math.Log10((Reaching(from + Width) + (PriorEvents * prior)) / (Reaching(from) + PriorEvents)) / Width);
        }

        return new MagnitudeLaw(minMagnitude, slopes);

        int Reaching(double magnitude) => magnitudes.Count(m => m >= magnitude - 1e-6);
    }

    /// <summary>Above 1 for a magnitude under the threshold.</summary>
    public double ShareAbove(double magnitude)
    {
        var decades = 0.0;
        var left = magnitude - MinMagnitude;
        var k = 0;
        for (; k < Slopes.Count - 1 && left > Width; k++)
        {
            decades += Slopes[k] * Width;
            left -= Width;
        }

        return magnitude > MaxMagnitude ? 0 : Math.Pow(10, -decades - (Slopes[k] * left));
    }

    /// <summary>The magnitude that a share of events reach.</summary>
    internal double Reached(double share)
    {
        var decades = -Math.Log10(share);
        var k = 0;
        for (; k < Slopes.Count - 1 && decades > Slopes[k] * Width; k++)
        {
            decades -= Slopes[k] * Width;
        }

        return Math.Min(MaxMagnitude, MinMagnitude + (k * Width) + (decades / Slopes[k]));
    }
}
