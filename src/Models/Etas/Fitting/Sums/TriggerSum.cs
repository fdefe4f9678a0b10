using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Runs <see cref="PairKernel"/> over all targets, in parallel and on the widest vectors available.</summary>
internal static class TriggerSum
{
    private const int BlocksPerChunk = 8;

    // A tile stays within the first-level cache.
    private const int PairsPerTile = 64;

    public static TriggerMoments Evaluate(ISourceLists lists, double[] theta, bool withHessian, DeterministicParallel workers) =>
        SimdMath.Has512
            ? Evaluate<Simd512>(lists, theta, withHessian, workers)
            : Evaluate<SimdNative>(lists, theta, withHessian, workers);

    public static TriggerMoments Evaluate<T>(ISourceLists lists, double[] theta, bool withHessian, DeterministicParallel workers)
        where T : struct, ISimdVector<T>
    {
        var kernel = new PairKernel(theta, lists.Prepare(theta), withHessian);
        var moments = GC.AllocateUninitializedArray<double>(lists.Targets.TargetCount * PairKernel.Moments);
        workers.ForChunks(lists.Targets.Count, BlocksPerChunk, (start, end) => SumBlocks<T>(kernel, lists, start, end, moments));
        return new TriggerMoments(theta, moments);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumBlocks<T>(PairKernel kernel, ISourceLists lists, int start, int end, double[] moments)
        where T : struct, ISimdVector<T>
    {
        var targets = lists.Targets;
        var tile = AlignedScratch.Take<Pair<T>>(PairsPerTile);
        Span<T> sums = new T[PairKernel.Moments];
        var lanes = MemoryMarshal.Cast<T, double>(sums);
        for (var first = start * TargetBlocks.Size; first < end * TargetBlocks.Size; first += T.Count)
        {
            kernel.Sum(targets.Load<T>(first), lists.SourcesOf(first / TargetBlocks.Size), tile, sums);
            for (var lane = 0; lane < T.Count; lane++)
            {
                if (targets.Index[first + lane] == TargetBlocks.Vacant)
                {
                    continue;
                }

                var row = moments.AsSpan(targets.Index[first + lane] * PairKernel.Moments, PairKernel.Moments);
                for (var moment = 0; moment < row.Length; moment++)
                {
                    row[moment] = lanes[(moment * T.Count) + lane];
                }
            }
        }
    }
}
