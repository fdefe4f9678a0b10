using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Analysis;

/// <summary>Where an event probably came from. <paramref name="Parent"/> is null only when nothing precedes it.</summary>
/// <param name="Event">A target of the fit.</param>
/// <param name="BackgroundProbability">That nothing triggered it.</param>
/// <param name="Parent">The earlier event most likely to have triggered it, however unlikely that is.</param>
/// <param name="ParentProbability">That this one did.</param>
public sealed record Parentage(Earthquake Event, double BackgroundProbability, Earthquake? Parent, double ParentProbability)
{
    /// <summary>
    /// For each target, oldest first. The search is exact: it passes over only groups that cannot hold a likelier parent.
    /// </summary>
    public static IReadOnlyList<Parentage> Of(EtasFit fit, CancellationToken cancellation = default)
    {
        var sample = fit.Sample;
        var x = fit.Parameters;
        var theta = TransformedParameters.From(x);
        var groups = new SourceTree(sample.Sources, theta, TreeMetric.For(sample.Sources)).Groups;
        var bound = new GroupBound(groups, theta);
        var result = new Parentage[sample.Targets.Length];
        new DeterministicParallel(Environment.ProcessorCount, cancellation).ForChunks(result.Length, 256, (start, end) =>
        {
            var candidates = new PriorityQueue<int, double>();
            for (var j = start; j < end; j++)
            {
                var (source, rate) = Likeliest(sample.Targets[j], candidates);
                var intensity = fit.Background.Rates[j] + fit.TriggeredRates[j];
                var parent = rate > 0 ? fit.Data.Sources[source] : null;
                result[j] = new Parentage(fit.Data.Targets[j], fit.Background.Rates[j] / intensity, parent, rate / intensity);
            }
        });
        return result;

        // Best first: for a single source the bound is its rate, so the first to reach the front of the queue wins.
        (int Source, double Rate) Likeliest(PlaneEvent target, PriorityQueue<int, double> candidates)
        {
            var lanes = new TargetLanes<NativeLanes>(NativeLanes.All(target.Days), NativeLanes.All(target.X), NativeLanes.All(target.Y));
            candidates.Clear();
            var index = 0;
            var priority = -Most(0);
            while (groups[index].FirstChild is var child and > 0 && priority < 0)
            {
                candidates.Enqueue(child, -Most(child));
                candidates.Enqueue(child + 1, -Most(child + 1));
                candidates.TryDequeue(out index, out priority);
            }

            return (groups[index].Source, -priority);

            double Most(int i) => Math.Exp(x.Alpha * groups[i].Most.Excess) * bound.Peak(i, lanes).Sum() / NativeLanes.Count;
        }
    }
}
