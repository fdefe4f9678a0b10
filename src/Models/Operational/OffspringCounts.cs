using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>
/// The later events attributed to one earthquake: their delays, ascending, and n, the running sum of their parent probabilities.
/// </summary>
internal sealed record OffspringCounts(double[] AgesDays, double[] RunningCounts)
{
    public static OffspringCounts[] Compute(ParentProbabilities[] parentProbabilities)
    {
        var indices = parentProbabilities.Index().ToDictionary(x => (object)x.Item.Quake, x => x.Index, ReferenceEqualityComparer.Instance);
        var links = Array.ConvertAll(parentProbabilities, _ => new List<(double Age, double Count)>());
        foreach (var child in parentProbabilities)
        {
            foreach (var (parent, share) in child.Parents)
            {
                var age = Trigger.ToDays(child.Quake.Time) - Trigger.ToDays(parent.Time);
                var list = links[indices[parent]];
                list.Add((age, share + (list is [.., var last] ? last.Count : 0)));
            }
        }

        return Array.ConvertAll(links, list => new OffspringCounts([.. list.Select(x => x.Age)], [.. list.Select(x => x.Count)]));
    }

    /// <summary>Returns n for the offspring strictly before an age.</summary>
    public double CountBefore(double ageDays)
    {
        var earlier = Arrays.CountBelow(AgesDays, ageDays);
        return earlier > 0 ? RunningCounts[earlier - 1] : 0;
    }

    /// <summary>Returns ∫ F dE between two ages, either of which may be negative.</summary>
    public double LearnedCount(OmoriLaw omori, double shape, double fromDays, double toDays)
    {
        if (fromDays > ParentProbabilityCalculator.MemoryDays)
        {
            var frozenFactor = (shape + CountBefore(fromDays)) / (shape + omori.Count(0, ParentProbabilityCalculator.MemoryDays));
            return frozenFactor * omori.Count(fromDays, toDays);
        }

        var upToEnd = toDays > 0 ? LearnedCount(omori, shape, toDays) : 0;
        var upToStart = fromDays > 0 ? LearnedCount(omori, shape, fromDays) : 0;
        return upToEnd - upToStart;
    }

    /// <summary>
    /// Returns ∫ F dE up to an age, where F = (k + n)/(k + E) is the learned factor and E the count expected without it. Between two
    /// aftershocks n is constant, so the integral is a sum of logarithms.
    /// </summary>
    public double LearnedCount(OmoriLaw omori, double shape, double ageDays)
    {
        var learning = Math.Min(ageDays, ParentProbabilityCalculator.MemoryDays);
        var rise = omori.OneMinusP;
        var start = Math.Pow(omori.CDays, omori.OneMinusP);
        var last = Denominator(learning);
        var sum = shape * Math.Log(last / shape);
        var count = 0.0;
        for (var l = 0; l < AgesDays.Length && AgesDays[l] < ageDays; l++)
        {
            sum += (RunningCounts[l] - count) * Math.Log(last / Denominator(AgesDays[l]));
            count = RunningCounts[l];
        }

        return sum + ((shape + count) / last * (Denominator(ageDays) - last));

        double Denominator(double age) => shape + (omori.K * (Math.Pow(age + omori.CDays, rise) - start) / rise);
    }
}
