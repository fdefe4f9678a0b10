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
    private const double RuptureFactor = 10;
    private const double GoldenRatio = 0.6180339887498949;

    public static SampledPair[][] Draw(
        ParentProbabilities[] parentProbabilities,
        OffspringCounts[] offspring,
        RuptureTimeline?[] ruptures,
        int[] targets,
        ParentProbabilityCalculator calculator,
        DeterministicParallel workers)
    {
        var triggers = Array.ConvertAll(parentProbabilities, probabilities => Broadened(probabilities, calculator));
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
                        pairs.Add(ruptures[i] is { } rupture ? pair with { RuptureDensity = Density(rupture, triggers[targets[j]]) } : pair);
                    }
                }

                return [.. pairs];
            };
        });
    }

    private static float Density(RuptureTimeline rupture, Trigger target)
    {
        var spread = RuptureEstimator.Spread(default, rupture.At(target.Days));
        return (float)spread.Spatial.Density(spread.Place.OffsetOf(target.Place));
    }

    private static Trigger Broadened(ParentProbabilities probabilities, ParentProbabilityCalculator calculator)
    {
        var classic = Trigger.Classic(probabilities.Quake, calculator.Classic, calculator.Range);
        var broadened = classic with { Omori = classic.Omori with { P = 0.85 }, Spatial = classic.Spatial with { Q = 1.5 } };

        // The classic model gives a rupture too few aftershocks, and puts them too near its epicentre.
        return RuptureEstimator.AppliesTo(probabilities.Quake) ? broadened.Times(RuptureFactor) : broadened;
    }
}
