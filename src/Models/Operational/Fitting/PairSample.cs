using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>
/// An importance sample of the pairs. For each target it keeps the earlier events that matter, and a systematic sample of the many that
/// hardly do, in proportion to a broadened classic model. The weighted sum is unbiased, and takes linear time.
/// </summary>
internal static class PairSample
{
    private const double PairsPerTarget = 80;
    private const double RuptureFactor = 3;
    private const double GoldenRatio = 0.6180339887498949;

    public static SampledPair[][] Draw(
        ParentProbabilities[] parentProbabilities,
        OffspringCounts[] offspring,
        RuptureTimeline?[] ruptures,
        int[] targets,
        ParentProbabilityCalculator calculator,
        DeterministicParallel workers)
    {
        Trigger[] triggers = [.. parentProbabilities.Select((x, i) => Broadened(x.Quake, ruptures[i]?.Latest, calculator))];
        var points = Array.ConvertAll(parentProbabilities, probabilities => SpacePoint.From(probabilities.Quake.Epicentre));
        var sharesInRange = Array.ConvertAll(parentProbabilities, probabilities => calculator.ShareInRange(probabilities.Quake));
        var table = new TriggerTable(triggers);
        return workers.Map<SampledPair[]>(targets.Length, 256, () =>
        {
            var rates = table.NewBuffer();
            var pairs = new List<SampledPair>();
            return j =>
            {
                var days = triggers[targets[j]].Days;
                var point = points[targets[j]];
                var place = parentProbabilities[targets[j]].Quake.Epicentre;
                var end = table.CountBefore(days);
                table.Rates(days, point, 0, end, rates);
                var perRate = PairsPerTarget / (calculator.QuietRatePerDayPerKm2 + Arrays.Sum(rates.AsSpan(0, end)));
                var position = j * GoldenRatio % 1;
                pairs.Clear();
                for (var i = 0; i < end; i++)
                {
                    var inclusion = rates[i] * perRate < 1 ? rates[i] * perRate : 1;
                    position += inclusion;
                    if (position >= 1)
                    {
                        position -= 1;
                        var count = offspring[i].CountBefore(days - triggers[i].Days);
                        var weight = sharesInRange[i] / inclusion;
                        var pair = new SampledPair(i, (float)weight, (float)points[i].SquaredDistanceKm2(point), (float)count);
                        var density = ruptures[i] is { } rupture ? Density(rupture.At(days), place) : float.NaN;
                        pairs.Add(pair with { RuptureDensity = density });
                    }
                }

                return [.. pairs];
            };
        });
    }

    private static float Density(Ellipse rupture, GeoPoint place) =>
        (float)RuptureEstimator.Spread(default, rupture).Spatial.Density(rupture.Centre.OffsetOf(place));

    private static Trigger Broadened(Earthquake quake, Ellipse? rupture, ParentProbabilityCalculator calculator)
    {
        var classic = Trigger.Classic(quake, calculator.Classic, calculator.Range);
        var broadened = classic with { Omori = classic.Omori with { P = 0.8 }, Spatial = classic.Spatial with { Q = 1.5 } };
        if (rupture is null)
        {
            return broadened;
        }

        // The classic model gives a rupture too few aftershocks, and puts them too near its epicentre.
        var scaleKm2 = Math.Max(classic.Spatial.ScaleKm2, 2 * rupture.SemiMajorKm * rupture.SemiMajorKm);
        return broadened.Times(RuptureFactor) with { Place = rupture.Centre, Spatial = broadened.Spatial with { ScaleKm2 = scaleKm2 } };
    }
}
