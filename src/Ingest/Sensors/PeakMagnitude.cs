using Aftershock.Models.Hazard;

namespace Aftershock.Ingest.Sensors;

/// <summary>
/// A magnitude from peak ground accelerations. A ground-motion model is inverted for each station's peak, and the median is taken.
/// </summary>
/// <param name="Value">The moment magnitude.</param>
/// <param name="Scatter">The median absolute deviation of the stations' magnitudes.</param>
/// <param name="IsSettled">Whether three stations have had their strongest shaking.</param>
internal sealed record PeakMagnitude(double Value, double Scatter, bool IsSettled)
{
    // Until the S wave comes, the peak so far is that of P, which is a few times smaller.
    private const double SToPAmplitudeRatio = 3;

    // The models have few data beyond this distance.
    private const double MaxDistanceKm = 300;
    private const int MinStations = 3;

    /// <param name="origin">The origin. The stations of its picks are used.</param>
    /// <param name="previousMagnitude">The last estimate, which sets how long the shaking lasts.</param>
    /// <param name="model">The ground-motion model.</param>
    public static PeakMagnitude Estimate(Hypocentre origin, double previousMagnitude, IGroundMotionModel model)
    {
        var readings = origin.Picks.Select(pick => pick.Processor).Distinct().OrderBy(origin.DistanceKm)
            .TakeWhile((processor, i) => i <= MinStations || origin.DistanceKm(processor) <= MaxDistanceKm)
            .Select(processor =>
            {
                var (p, s) = origin.ArrivalsAt(processor);
                var first = origin.Picks.Where(pick => pick.Processor == processor).Min(pick => pick.Time);
                var gal = processor.PeakGal(Math.Min(p, first) - 1, Math.Max(first, s) + ShakingSeconds(previousMagnitude));
                var isComplete = !processor.SendsSamples || processor.DataUntil >= s + 3 + RuptureSeconds(previousMagnitude);
                if (!isComplete)
                {
                    gal = Math.Max(gal, SToPAmplitudeRatio * processor.PeakGal(p - 1, Math.Max(p + 1, s - 2)));
                }

                return (Magnitude: Invert(gal, size => PredictGal(model, origin, size, processor)), IsComplete: isComplete);
            })
            .ToList();
        var isSettled = readings.Count(x => x.IsComplete) >= MinStations;
        var magnitudes = readings.Where(x => x.IsComplete || !isSettled).Select(x => x.Magnitude).ToList();
        var value = Median(magnitudes);
        return new PeakMagnitude(value, Median(magnitudes.Select(x => Math.Abs(x - value))), isSettled);
    }

    /// <summary>How long after the S wave the peak may come.</summary>
    public static double ShakingSeconds(double magnitude) => 10 + (2 * RuptureSeconds(magnitude));

    public static double PredictGal(IGroundMotionModel model, Hypocentre origin, double magnitude, StationProcessor processor)
    {
        // Models want the distance to the rupture, which on average is about a quarter of its length nearer than the epicentre.
        var horizontalKm = Math.Max(0, origin.DistanceKm(processor) - (RuptureLengthKm(magnitude) / 4));
        var distanceKm = double.Hypot(horizontalKm, origin.DepthKm);
        var type = origin.DepthKm > 50 ? SourceType.Slab : SourceType.Interface;
        return Motion.GalPerG * model.Predict(new Scenario(type, magnitude, distanceKm, origin.DepthKm, processor.Station.Vs30)).MedianG;
    }

    /// <summary>
    /// The subsurface rupture length for all slip types, log10 L = −2.44 + 0.59 M, from Wells and Coppersmith (1994), BSSA 84(4),
    /// 974-1002, doi:10.1785/BSSA0840040974.
    /// </summary>
    private static double RuptureLengthKm(double magnitude) => Math.Pow(10, (0.59 * magnitude) - 2.44);

    /// <summary>The duration of a rupture that spreads both ways at 2.8 km/s.</summary>
    private static double RuptureSeconds(double magnitude) => RuptureLengthKm(magnitude) / 2 / 2.8;

    /// <summary>
    /// The smallest magnitude that gives the peak. Motion saturates near a rupture, so there may be none; the result is then 9.
    /// </summary>
    private static double Invert(double gal, Func<double, double> predict) =>
        Enumerable.Range(20, 160).Select(step => step / 20.0).FirstOrDefault(magnitude => predict(magnitude + 0.025) >= gal, 9);

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToArray();
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
