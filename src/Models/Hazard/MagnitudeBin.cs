namespace Aftershock.Models.Hazard;

/// <summary>A half-open interval of magnitudes.</summary>
internal readonly record struct MagnitudeBin(double From, double To)
{
    public double Centre => (From + To) / 2;

    public static MagnitudeBin[] Between(double min, double max, double step) =>
    [
        .. Enumerable.Range(0, Math.Max(0, (int)Math.Ceiling(((max - min) / step) - 1e-6)))
            .Select(k => new MagnitudeBin(min + (k * step), Math.Min(max, min + ((k + 1) * step)))),
    ];

    public double Share(Func<double, double> shareAbove) => shareAbove(From) - shareAbove(To);
}
