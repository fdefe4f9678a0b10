namespace Aftershock.Models.Hazard;

/// <summary>
/// The 1990 equation. It stands in for the 1992 revision, for which no source could be checked. It has one form for all sources.
/// </summary>
internal sealed class FukushimaTanaka1990 : IGroundMotionModel
{
    public string Name => "fukushima-tanaka-1990";

    public string Citation => "Fukushima and Tanaka (1990), BSSA 80, 757-783";

    public string Range => "shallow earthquakes in Japan and California; its limits of magnitude and distance were not checked";

    public Motion Predict(Scenario scenario)
    {
        var m = scenario.Magnitude;
        var r = scenario.DistanceKm;

        // The limits of rock and soft soil are OpenQuake's, not the authors'.
        var site = scenario.Vs30 > 760 ? 0.6 : scenario.Vs30 <= 360 ? 1.4 : 1;
        return Motion.FromLog10Gal((0.41 * m) - Math.Log10((r + (0.032 * Math.Pow(10, 0.41 * m))) / site) - (0.0034 * r) + 1.30, 0.21);
    }
}
