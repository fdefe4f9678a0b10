namespace Aftershock.Models.Hazard;

/// <summary>Peak ground acceleration, in one form for all sources: log A = C1 M − log(R + C2 · 10^(C1 M)) − C3 R + C4.</summary>
/// <remarks>
/// Fukushima and Tanaka (1990), BSSA 80, 757-783, for the mean of the horizontal components. It stands in for the revision of 1992, for
/// which no source could be checked.
/// </remarks>
internal sealed class FukushimaTanaka1990 : IGroundMotionModel
{
    private const double C1 = 0.41;
    private const double C2 = 0.032;
    private const double C3 = 0.0034;
    private const double C4 = 1.30;
    private const double SigmaLog10 = 0.21;

    public string Name => "fukushima-tanaka-1990";

    public string Citation => "Fukushima and Tanaka (1990), BSSA 80, 757-783";

    public string Range => "shallow earthquakes in Japan and California; its limits of magnitude and distance were not checked";

    public Motion Predict(Scenario scenario)
    {
        var m = scenario.Magnitude;
        var r = scenario.DistanceKm;

        // The limits of rock and soft soil are OpenQuake's, not the authors'.
        var siteFactor = scenario.Vs30 switch
        {
            > 760 => 0.6,
            <= 360 => 1.4,
            _ => 1,
        };
        var log10Gal = (C1 * m) - Math.Log10((r + (C2 * Math.Pow(10, C1 * m))) / siteFactor) - (C3 * r) + C4;
        return Motion.FromLog10Gal(log10Gal, SigmaLog10);
    }
}
