namespace Aftershock.Models.Hazard;

/// <summary>Peak ground acceleration of subduction earthquakes, in the global form. A crustal source counts as an interface one.</summary>
/// <remarks>
/// Atkinson and Boore (2003), BSSA 93, 1703-1729, doi:10.1785/0120020156: equation 1, with the coefficients of table 1, for a random
/// horizontal component. The erratum of 2008 does not change PGA.
/// </remarks>
internal sealed class AtkinsonBoore2003 : IGroundMotionModel
{
    // These are the terms for soil of NEHRP classes C, D and E.
    private const double C5 = 0.19;
    private const double C6 = 0.24;
    private const double C7 = 0.29;

    private static readonly Coefficients Interface = new(C1: 2.991, C2: 0.03525, C3: 0.00759, C4: -0.00206, Sigma: 0.23);
    private static readonly Coefficients Slab = new(C1: -0.04713, C2: 0.6909, C3: 0.0113, C4: -0.00202, Sigma: 0.27);

    public string Name => "atkinson-boore-2003";

    public string Citation => "Atkinson and Boore (2003), BSSA 93, 1703-1729";

    public string Range => "interface from M5.5, to 80 km and for M7.5 to 300 km; slab from M6, to 200 km";

    public Motion Predict(Scenario scenario)
    {
        var isSlab = scenario.Type == SourceType.Slab;
        var m = Math.Min(scenario.Magnitude, isSlab ? 8 : 8.5);
        var h = Math.Min(scenario.DepthKm, 100);
        var delta = 0.00724 * Math.Pow(10, 0.507 * m);
        var r = double.Hypot(scenario.DistanceKm, delta);
        var g = Math.Pow(10, isSlab ? 0.301 - (0.01 * m) : 1.2 - (0.18 * m));
        var (c1, c2, c3, c4, sigma) = isSlab ? Slab : Interface;
        var log10RockGal = c1 + (c2 * m) + (c3 * h) + (c4 * r) - (g * Math.Log10(r));

        // Exactly 760 is the boundary of classes B and C, where the USGS takes half of the term for C.
        var siteTerm = scenario.Vs30 switch
        {
            > 760 => 0,
            760 => C5 / 2,
            > 360 => C5,
            >= 180 => C6,
            _ => C7,
        };

        // The soil linearity, sl, falls from 1 to 0 as the motion on rock rises from 100 to 500 gal.
        var sl = Math.Clamp(1 - ((Math.Pow(10, log10RockGal) - 100) / 400), 0, 1);
        return Motion.FromLog10Gal(log10RockGal + (sl * siteTerm), sigma);
    }

    private sealed record Coefficients(double C1, double C2, double C3, double C4, double Sigma);
}
