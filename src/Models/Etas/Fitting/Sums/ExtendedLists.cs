namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// An earlier fit's grouping, used again. Targets before the first event that has changed since keep their lists and their error
/// bounds, because nothing later affects them. The few after it take every source one by one.
/// </summary>
internal sealed class ExtendedLists : ISourceLists
{
    // Beyond this share of exact targets, grouping afresh is cheaper.
    private const double MaxNewShare = 0.03;

    private readonly PlaneEvent[] _sources;
    private readonly int[] _singles;

    private ExtendedLists(GroupedLists earlier, FitSample sample, int kept)
    {
        Grouping = earlier;
        _sources = sample.Sources;
        _singles = [.. Enumerable.Range(earlier.GroupCount, _sources.Length)];
        int[] order =
        [
            .. earlier.Targets.Index.Select(j => j < kept ? j : TargetBlocks.Vacant),
            .. Enumerable.Range(kept, sample.Targets.Length - kept),
        ];
        Targets = new TargetBlocks(sample.Targets, order);
        ErrorBounds = [.. earlier.ErrorBounds.AsSpan(0, kept), .. new double[sample.Targets.Length - kept]];
    }

    public TargetBlocks Targets { get; }

    public GroupedLists Grouping { get; }

    public double[] ErrorBounds { get; }

    /// <summary>Returns null when there is no earlier grouping, or too much has changed.</summary>
    public static ExtendedLists? From(GroupedLists? earlier, FitSample sample)
    {
        if (earlier is null)
        {
            return null;
        }

        var before = earlier.Sample.Sources;
        var now = sample.Sources;
        var same = before.AsSpan().CommonPrefixLength(now);
        var changedAt =
            Math.Min(same < before.Length ? before[same].Days : double.MaxValue, same < now.Length ? now[same].Days : double.MaxValue);
        var kept = sample.Targets
            .Take(earlier.Sample.Targets.AsSpan().CommonPrefixLength(sample.Targets))
            .Count(target => target.Days < changedAt);
        return kept >= (1 - MaxNewShare) * sample.Targets.Length ? new ExtendedLists(earlier, sample, kept) : null;
    }

    public PreparedSource[] Prepare(double[] theta) =>
        [.. Grouping.Prepare(theta), .. Array.ConvertAll(_sources, source => PreparedSource.From(source, theta))];

    public ReadOnlySpan<int> SourcesOf(int block) => block < Grouping.Targets.Count ? Grouping.SourcesOf(block) : _singles;
}
