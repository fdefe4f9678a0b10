using System.Buffers;
using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Walks down the source tree for one block after another. A group is split if its error exceeds a set share of any target's allowance. If
/// the remaining errors add up to too much, the share is lowered and the walk continues from where it stopped.
/// </summary>
internal sealed class SourceChooser<T>(SourceGroup[] groups, GroupBound bound) : ISourceChooser
    where T : struct, ISimdVector<T>
{
    private const double MaxShare = 0.01;

    private readonly int[] _queue = ArrayPool<int>.Shared.Rent(groups.Length + 2);
    private readonly int[] _list = ArrayPool<int>.Shared.Rent(groups.Length + 1);

    // Neighbouring blocks need much the same share, so each starts from what the last one found.
    private double _share = MaxShare / 2;

    public int[] Choose(TargetBlocks targets, int block, double[] allowances, double[] errors)
    {
        var first = block * TargetBlocks.Size;
        var listed = 1;
        _list[0] = 0;
        while (true)
        {
            Array.Copy(_list, _queue, listed);
            listed = Walk(listed, targets, first, allowances, errors);
            var used = 0.0;
            for (var lane = 0; lane < errors.Length; lane++)
            {
                used = Math.Max(used, errors[lane] / allowances[first + lane]);
            }

            _share = Math.Min(MaxShare, _share * Math.Min(2, 0.6 / used));
            if (!(used > 1))
            {
                return _list[..listed];
            }
        }
    }

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(_queue);
        ArrayPool<int>.Shared.Return(_list);
    }

    /// <summary>Walks breadth first and without a branch on the bound, so that the processor can work on several groups at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Walk(int queued, TargetBlocks targets, int first, double[] allowances, double[] errors)
    {
        var parts = AlignedScratch.Take<Part>(TargetBlocks.Size / T.Count);
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = new Part
            {
                Targets = targets.Load<T>(first + (i * T.Count)),
                Limit = T.All(_share) * T.Load(allowances, first + (i * T.Count)),
            };
        }

        var latest = double.MinValue;
        foreach (var days in targets.Days.AsSpan(first, TargetBlocks.Size))
        {
            latest = Math.Max(latest, days);
        }

        var queue = _queue;
        var list = _list;
        var listed = 0;
        for (var next = 0; next < queued; next++)
        {
            var index = queue[next];
            list[listed] = index;
            ref readonly var group = ref groups[index];
            if (group.FirstChild == 0 || group.Min.Days >= latest)
            {
                listed += group.Min.Days < latest ? 1 : 0;
                continue;
            }

            var opened = 0;
            foreach (ref var part in parts)
            {
                part.Error = bound.Error(index, part.Targets);
                opened |= T.AnyPositive(part.Error - part.Limit) ? 1 : 0;
            }

            queue[queued] = group.FirstChild;
            queue[queued + 1] = group.FirstChild + 1;
            queued += 2 * opened;
            listed += 1 - opened;
            foreach (ref var part in parts)
            {
                part.Total = T.MultiplyAdd(T.All(1 - opened), part.Error, part.Total);
            }
        }

        for (var i = 0; i < parts.Length; i++)
        {
            parts[i].Total.Store(errors, i * T.Count);
        }

        return listed;
    }

    /// <summary>The part of a block that fits in one vector.</summary>
    private struct Part
    {
        public TargetLanes<T> Targets;
        public T Limit;
        public T Error;
        public T Total;
    }
}
