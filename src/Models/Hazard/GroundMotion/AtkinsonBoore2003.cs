namespace Aftershock.Models.Hazard;

/// <summary>The global form. The 2008 erratum does not change PGA. It takes a crustal source for an interface one.</summary>
internal sealed class AtkinsonBoore2003 : IGroundMotionModel
{
    public string Name => "atkinson-boore-2003";

    public string Citation => "Atkinson and Boore (2003), BSSA 93, 1703-1729";

    public string Range => "interface from M5.5, to 80 km and for M7.5 to 300 km; slab from M6, to 200 km";

    public Motion Predict(Scenario scenario)
    {
        var isSlab = scenario.Type == SourceType.Slab;
        var m = Math.Min(scenario.Magnitude, isSlab ? 8 : 8.5);
        var h = Math.Min(scenario.DepthKm, 100);
        var r = double.Hypot(scenario.DistanceKm, 0.00724 * Math.Pow(10, 0.507 * m));
        var rock = isSlab
            ? -0.04713 + (0.6909 * m) + (0.0113 * h) - (0.00202 * r) - (Math.Pow(10, 0.301 - (0.01 * m)) * Math.Log10(r))
            : 2.991 + (0.03525 * m) + (0.00759 * h) - (0.00206 * r) - (Math.Pow(10, 1.2 - (0.18 * m)) * Math.Log10(r));

        // Exactly 760 is the boundary of NEHRP classes B and C, where USGS takes half of C.
        var site = scenario.Vs30 switch
        {
            > 760 => 0,
            760 => 0.095,
            > 360 => 0.19,
            >= 180 => 0.24,
            _ => 0.29,
        };
        var linearity = Math.Clamp(1 - ((Math.Pow(10, rock) - 100) / 400), 0, 1);
        return Motion.FromLog10Gal(rock + (linearity * site), isSlab ? 0.27 : 0.23);
    }
}
