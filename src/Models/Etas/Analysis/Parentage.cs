using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Analysis;

/// <summary>The most likely parent of an event, by stochastic declustering (Zhuang, Ogata and Vere-Jones 2002).</summary>
/// <param name="Event">A target of the fit.</param>
/// <param name="BackgroundProbability">The probability that no earlier event triggered it.</param>
/// <param name="Parent">The earlier event most likely to have triggered it; null only when nothing precedes it.</param>
/// <param name="ParentProbability">The probability that <paramref name="Parent"/> triggered it.</param>
public sealed record Parentage(Earthquake Event, double BackgroundProbability, Earthquake? Parent, double ParentProbability)
{
    /// <summary>
    /// Finds the parent of each target, oldest first. The search is exact: it skips only groups that cannot hold a more likely parent.
    /// </summary>
    public static IReadOnlyList<Parentage> Of(EtasFit fit, CancellationToken cancellation = default)
    {
        var sample = fit.Sample;
        var x = fit.Parameters;
        var theta = TransformedParameters.From(x);
        var groups = new SourceTree(sample.Sources, theta, TreeMetric.Create(sample.Sources)).Groups;
        var bound = new GroupBound(groups, theta);
        var result = new Parentage[sample.Targets.Length];
        new DeterministicParallel(Environment.ProcessorCount, cancellation).ForChunks(result.Length, 256, (start, end) =>
        {
            var candidates = new PriorityQueue<int, double>();
            for (var j = start; j < end; j++)
            {
                var (source, rate) = FindMostLikely(sample.Targets[j], candidates);
                var intensity = fit.Background.Rates[j] + fit.TriggeredRates[j];
                var parent = rate > 0 ? fit.Data.Sources[source] : null;
                result[j] = new Parentage(fit.Data.Targets[j], fit.Background.Rates[j] / intensity, parent, rate / intensity);
            }
        });
        return result;

        // This is a best-first search. The bound of a single source is its rate, so the first one to reach the front of the queue wins.
        (int Source, double Rate) FindMostLikely(PlaneEvent target, PriorityQueue<int, double> candidates)
        {
            var lanes = new TargetLanes<SimdNative>(SimdNative.All(target.Days), SimdNative.All(target.X), SimdNative.All(target.Y));
            candidates.Clear();
            var index = 0;
            var priority = -MaxRate(0);
            while (groups[index].FirstChild is var child and > 0 && priority < 0)
            {
                candidates.Enqueue(child, -MaxRate(child));
                candidates.Enqueue(child + 1, -MaxRate(child + 1));
                candidates.TryDequeue(out index, out priority);
            }

            return (groups[index].Source, -priority);

            double MaxRate(int i) => Math.Exp(x.Alpha * groups[i].Max.Excess) * bound.PeakRate(i, lanes).Sum() / SimdNative.Count;
        }
    }
}
