using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>An earlier event that stands for <paramref name="Weight"/> like it, and the aftershocks that it had by then.</summary>
internal readonly record struct SampledPair(int Source, float Weight, float SquaredDistanceKm2, float Count);

/// <summary>
/// For each target, the earlier events that matter, and a systematic sample of the many that hardly do, drawn in proportion to
/// a broad stand-in for the model. The weighted sum is unbiased, and a pass over it is linear in the number of events.
/// </summary>
internal static class PairSample
{
    private const double PairsPerTarget = 80;
    private const double GoldenRatio = 0.6180339887498949;

    public static SampledPair[][] Draw(ParentProbabilities[] lineages, OffspringCounts[] progeny, int[] targets, ParentProbabilityCalculator tracer, DeterministicParallel workers)
    {
        var triggers = Array.ConvertAll(lineages, lineage => Broadened(lineage, tracer));
        var points = Array.ConvertAll(lineages, lineage => SpacePoint.Of(lineage.Quake.Epicentre));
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
                var perRate = PairsPerTarget / (tracer.QuietRatePerDayPerKm2 + Arrays.Sum(rates.AsSpan(0, end)));
                var position = j * GoldenRatio % 1;
                pairs.Clear();
                for (var i = 0; i < end; i++)
                {
                    var chance = rates[i] * perRate < 1 ? rates[i] * perRate : 1;
                    position += chance;
                    if (position >= 1)
                    {
                        position -= 1;
                        var count = progeny[i].CountBefore(days - triggers[i].Days);
                        pairs.Add(new SampledPair(i, (float)(1 / chance), (float)points[i].SquaredDistanceKm2(point), (float)count));
                    }
                }

                return [.. pairs];
            };
        });
    }

    private static Trigger Broadened(ParentProbabilities lineage, ParentProbabilityCalculator tracer)
    {
        var classic = Trigger.Classic(lineage.Quake, tracer.Classic, tracer.Range);
        return classic with { Omori = classic.Omori with { P = 0.85 }, Distance = classic.Distance with { Q = 1.5 } };
    }
}
