using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// The grouped sum, which takes less than quadratic time. Each block of neighbouring targets treats a group of sources as one source
/// wherever a proven bound on the error is a small enough share of their intensity. The lists are kept while the parameters change only a
/// little, which keeps the likelihood smooth.
/// </summary>
internal sealed class GroupedLists : ISourceLists
{
    private readonly SourceGroup[] _groups;
    private readonly int[][] _lists;

    /// <param name="sample">The events.</param>
    /// <param name="targets">The blocks that <see cref="Blocks"/> made.</param>
    /// <param name="theta">The parameters for which the bounds hold.</param>
    /// <param name="allowances">For each target, the limit on the sum of its errors, per day and km².</param>
    /// <param name="workers">Runs the loops in parallel.</param>
    public GroupedLists(FitSample sample, TargetBlocks targets, double[] theta, double[] allowances, DeterministicParallel workers)
    {
        Sample = sample;
        Targets = targets;
        GroupedAt = theta;
        _groups = new SourceTree(sample.Sources, theta, TreeMetric.Create(sample.Sources)).Groups;
        _lists = new int[targets.Count][];
        ErrorBounds = new double[targets.TargetCount];
        var bound = new GroupBound(_groups, theta);
        var byLane = Array.ConvertAll(targets.Index, j => allowances[j]);
        workers.ForChunks(targets.Count, 64, (start, end) =>
        {
            using ISourceChooser chooser =
                SimdMath.Has512 ? new SourceChooser<Simd512>(_groups, bound) : new SourceChooser<SimdNative>(_groups, bound);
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

    /// <summary>Sorts the targets into blocks that are close in time and place, and so need much the same sources.</summary>
    public static TargetBlocks Blocks(PlaneEvent[] targets)
    {
        var order = Enumerable.Range(0, targets.Length).ToArray();
        var keys = new double[targets.Length];
        var metric = TreeMetric.Create(targets);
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
        // The centre's own productivity follows α. The number of such sources that the group stands for is held fixed.
        var source = PreparedSource.From(group.Centre, theta);
        var logPeakRate = source.LogPeakRate + Math.Log(group.Weight) - (GroupedAt[TransformedParameters.Alpha] * group.Centre.Excess);
        return source with { LogPeakRate = logPeakRate };
    });

    public ReadOnlySpan<int> SourcesOf(int block) => _lists[block];

    /// <summary>Splits the targets in half across their widest axis, recursively, into whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Arrange(double[][] axes, Span<int> members, Span<double> keys)
    {
        if (members.Length <= TargetBlocks.Size)
        {
            return;
        }

        var widest = axes[0];
        var maxWidth = 0.0;
        foreach (var axis in axes)
        {
            var min = double.MaxValue;
            var max = double.MinValue;
            foreach (var j in members)
            {
                min = double.MinNative(min, axis[j]);
                max = double.MaxNative(max, axis[j]);
            }

            if (max - min > maxWidth)
            {
                widest = axis;
                maxWidth = max - min;
            }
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
