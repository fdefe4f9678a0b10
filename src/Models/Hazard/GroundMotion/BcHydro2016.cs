namespace Aftershock.Models.Hazard;

/// <summary>The central branch of its magnitude break. It takes a crustal source for an interface one.</summary>
internal sealed class BcHydro2016 : IGroundMotionModel
{
    private const double LinearVs30 = 865.1;
    private const double LinearSlope = 0.98 - (1.186 * 1.18);

    public string Name => "bc-hydro-2016";

    public string Citation => "Abrahamson, Gregor and Addo (2016), Earthquake Spectra 32, 23-44";

    public string Range => "interface and slab; USGS uses it from M5 to 9.5, to 1,000 km";

    public Motion Predict(Scenario scenario)
    {
        var m = scenario.Magnitude;
        var r = scenario.DistanceKm;
        var isSlab = scenario.Type == SourceType.Slab;
        var (slab, shift) = isSlab ? (1, -0.3) : (0, 0.2);
        var backarc = !scenario.IsBackarc ? 0
            : isSlab ? 1.0988 - (1.42 * Math.Log(Math.Max(r, 85) / 40))
            : 0.9969 - Math.Log(Math.Max(r, 100) / 40);
        var path = ((-1.35 - (0.40 * slab) + (0.1 * (m - 7.8))) * Math.Log(r + (10 * Math.Exp(0.4 * (m - 6))))) - (0.0012 * r);
        var size = (0.9 * shift) + (0.9 * Math.Min(m - 7.8 - shift, 0)) - (0.0135 * (10 - m) * (10 - m));
        var basis = 4.2203 + size + path + (slab * (3.12 + (0.013 * (Math.Min(scenario.DepthKm, 120) - 60)))) + backarc;

        // Soil responds less than linearly to the motion that rock of 1,000 m/s would have.
        var v = Math.Min(scenario.Vs30, 1000) / LinearVs30;
        var rockG = Math.Exp(basis + (LinearSlope * Math.Log(1000 / LinearVs30)));
        var site = scenario.Vs30 >= LinearVs30
            ? LinearSlope * Math.Log(v)
            : (0.98 * Math.Log(v)) + (1.186 * Math.Log((rockG + 1.88) / (rockG + (1.88 * Math.Pow(v, 1.18)))));
        return new Motion(basis + site, 0.74);
    }
}
