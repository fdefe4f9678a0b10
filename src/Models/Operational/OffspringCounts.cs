using Aftershock.Models.Catalogs;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>The later events put down to one earthquake: their delays, ascending, and the running sum of their shares.</summary>
internal sealed record OffspringCounts(double[] AgesDays, double[] RunningCounts)
{
    /// <summary>Only events in the modelled range count, as only they are expected.</summary>
    public static OffspringCounts[] Of(ParentProbabilities[] lineages, ModelledRange range)
    {
        var indices = lineages.Index().ToDictionary(x => (object)x.Item.Quake, x => x.Index, ReferenceEqualityComparer.Instance);
        var links = Array.ConvertAll(lineages, _ => new List<(double Age, double Count)>());
        foreach (var child in lineages.Where(lineage => range.Includes(lineage.Quake)))
        {
            foreach (var (parent, share) in child.Parents)
            {
                var age = Trigger.DaysOf(child.Quake.Time) - Trigger.DaysOf(parent.Time);
                var list = links[indices[parent]];
                list.Add((age, share + (list is [.., var last] ? last.Count : 0)));
            }
        }

        return Array.ConvertAll(links, list => new OffspringCounts([.. list.Select(x => x.Age)], [.. list.Select(x => x.Count)]));
    }

    /// <summary>Of those strictly before an age.</summary>
    public double CountBefore(double ageDays) => Arrays.CountBelow(AgesDays, ageDays) is > 0 and var n ? RunningCounts[n - 1] : 0;

    /// <summary>Between two ages, either of which may be negative.</summary>
    public double LearnedCount(OmoriLaw omori, double shape, double fromDays, double toDays) => fromDays > ParentProbabilityCalculator.MemoryDays
        ? (shape + CountBefore(fromDays)) / (shape + omori.Count(0, ParentProbabilityCalculator.MemoryDays)) * omori.Count(fromDays, toDays)
        : (toDays > 0 ? LearnedCount(omori, shape, toDays) : 0) - (fromDays > 0 ? LearnedCount(omori, shape, fromDays) : 0);

    /// <summary>
    /// ∫ F dE up to an age, where F = (k + n)/(k + E) is the learned factor and E the count expected without it. Between two
    /// aftershocks n is constant, so the integral is a sum of logarithms.
    /// </summary>
    public double LearnedCount(OmoriLaw omori, double shape, double ageDays)
    {
        var learning = Math.Min(ageDays, ParentProbabilityCalculator.MemoryDays);
        var rise = omori.Rise;
        var start = Math.Pow(omori.CDays, omori.Rise);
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
