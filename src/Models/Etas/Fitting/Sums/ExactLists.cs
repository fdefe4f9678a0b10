namespace Aftershock.Models.Etas.Fitting;

/// <summary>The exact sum: each block of targets takes every earlier event singly.</summary>
internal sealed class ExactLists : ISourceLists
{
    private readonly PlaneEvent[] _sources;
    private readonly int[] _all;
    private readonly int[] _earlierCount;

    public ExactLists(FitSample sample)
    {
        _sources = sample.Sources;
        _all = [.. Enumerable.Range(0, _sources.Length)];
        Targets = new TargetBlocks(sample.Targets, [.. Enumerable.Range(0, sample.Targets.Length)]);
        _earlierCount = new int[Targets.Count];
        var earlier = 0;
        for (var block = 0; block < Targets.Count; block++)
        {
            var latest = Targets.Days[((block + 1) * TargetBlocks.Size) - 1];
            while (earlier < _sources.Length && _sources[earlier].Days < latest)
            {
                earlier++;
            }

            _earlierCount[block] = earlier;
        }
    }

    public TargetBlocks Targets { get; }

    public GroupedLists? Grouping => null;

    public double[] ErrorBounds => new double[Targets.TargetCount];

    public PreparedSource[] Prepare(double[] theta) => Array.ConvertAll(_sources, source => PreparedSource.From(source, theta));

    public ReadOnlySpan<int> SourcesOf(int block) => _all.AsSpan(0, _earlierCount[block]);
}
