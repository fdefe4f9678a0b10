using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// The sum that is not quadratic. Each block of neighbouring targets takes whole groups of sources as one wherever a proven bound
/// on the error is a small enough share of their intensity, and single sources elsewhere. The lists are then held while the
/// parameters move a little, which keeps the likelihood smooth.
/// </summary>
internal sealed class GroupedLists : ISourceLists
{
    private readonly SourceGroup[] _groups;
    private readonly int[][] _lists;

    /// <param name="sample">The events.</param>
    /// <param name="targets">From <see cref="Blocks"/>.</param>
    /// <param name="theta">The parameters for which the bounds hold.</param>
    /// <param name="allowances">For each target, the most that its errors may add up to, per day and km².</param>
    /// <param name="workers">Who does the work.</param>
    public GroupedLists(FitSample sample, TargetBlocks targets, double[] theta, double[] allowances, DeterministicParallel workers)
    {
        Sample = sample;
        Targets = targets;
        GroupedAt = theta;
        _groups = new SourceTree(sample.Sources, theta, TreeMetric.For(sample.Sources)).Groups;
        _lists = new int[targets.Count][];
        ErrorBounds = new double[targets.TargetCount];
        var bound = new GroupBound(_groups, theta);
        var byLane = Array.ConvertAll(targets.Index, j => allowances[j]);
        workers.ForChunks(targets.Count, 64, (start, end) =>
        {
            using ISourceChooser chooser =
                SimdMath.Has512 ? new SourceChooser<Lanes512>(_groups, bound) : new SourceChooser<NativeLanes>(_groups, bound);
            var errors = new double[TargetBlocks.Size];
            for (var block = start; block < end; block++)
            {
                _lists[block] = chooser.Choose(targets, block, byLane, errors);
                for (var lane = 0; lane < errors.Length; lane++)
                {
                    ErrorBounds[targets.Index[(block * TargetBlocks.Size) + lane]] = errors[lane];
                }
            }
        });
    }

    public TargetBlocks Targets { get; }

    public FitSample Sample { get; }

    public double[] GroupedAt { get; }

    public int GroupCount => _groups.Length;

    public GroupedLists Grouping => this;

    public double[] ErrorBounds { get; }

    /// <summary>Blocks of targets that are close in time and place, and so need much the same sources.</summary>
    public static TargetBlocks Blocks(PlaneEvent[] targets)
    {
        var order = Enumerable.Range(0, targets.Length).ToArray();
        var keys = new double[targets.Length];
        var metric = TreeMetric.For(targets);
        double[][] axes =
        [
            Array.ConvertAll(targets, e => e.Days * metric.Days),
            Array.ConvertAll(targets, e => e.X * metric.Km),
            Array.ConvertAll(targets, e => e.Y * metric.Km),
        ];
        Arrange(axes, order, keys);
        return new TargetBlocks(targets, order);
    }

    public PreparedSource[] Prepare(double[] theta) => Array.ConvertAll(_groups, group =>
    {
        // The centre's own productivity follows α; how many such sources the group amounts to is held.
        var source = PreparedSource.From(group.Centre, theta);
        return source with { LogPeakRate = source.LogPeakRate + Math.Log(group.Weight) - (GroupedAt[TransformedParameters.Alpha] * group.Centre.Excess) };
    });

    public ReadOnlySpan<int> SourcesOf(int block) => _lists[block];

    /// <summary>Halves the targets across their widest axis, again and again, into whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Arrange(double[][] axes, Span<int> members, Span<double> keys)
    {
        if (members.Length <= TargetBlocks.Size)
        {
            return;
        }

        var widest = axes[0];
        var greatestWidth = 0.0;
        foreach (var axis in axes)
        {
            var least = double.MaxValue;
            var most = double.MinValue;
            foreach (var j in members)
            {
                least = double.MinNative(least, axis[j]);
                most = double.MaxNative(most, axis[j]);
            }

            (widest, greatestWidth) = most - least > greatestWidth ? (axis, most - least) : (widest, greatestWidth);
        }

        for (var i = 0; i < members.Length; i++)
        {
            keys[i] = widest[members[i]];
        }

        keys.Sort(members);
        var middle = SimdMath.Padded(members.Length / 2);
        Arrange(axes, members[..middle], keys[..middle]);
        Arrange(axes, members[middle..], keys[middle..]);
    }
}
