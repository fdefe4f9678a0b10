using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// The inner loop of the fit: the rate k that each source triggers at a few targets, one target to a lane. Every derivative of ln k is a
/// combination of seven features, (1, m, z, T, y, m·y, R) with T = ln(1 + t/c), R = ln(1 + r²/s), z = t/(t + c) and y = r²/(r² + s). So the
/// loop sums k times each feature, and times each product of two. <see cref="TriggerMoments"/> turns those sums into the gradient and the
/// Hessian.
/// </summary>
internal readonly struct PairKernel(double[] theta, PreparedSource[] sources, bool withProducts)
{
    public const int Features = 7;
    public const int Moments = Features * (Features + 1) / 2;

    private readonly double _inverseC = Math.Exp(-theta[TransformedParameters.LogC]);
    private readonly double _p = theta[TransformedParameters.P];
    private readonly double _q = 1 + Math.Exp(theta[TransformedParameters.LogQ]);

    /// <summary>
    /// Fills <paramref name="sums"/> with the moments for the targets in one vector. The sources go through in tiles, one short
    /// loop after another: the processor overlaps the turns of a short loop, and each loop's sums fit in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum<T>(TargetLanes<T> targets, ReadOnlySpan<int> list, Span<Pair<T>> tile, Span<T> sums)
        where T : struct, ISimdVector<T>
    {
        sums.Clear();
        for (var start = 0; start < list.Length; start += tile.Length)
        {
            var indices = list.Slice(start, Math.Min(tile.Length, list.Length - start));
            var pairs = tile[..indices.Length];
            ComputeSeparations(targets, indices, pairs);
            TakeLogarithms(pairs);
            Exponentiate(pairs);
            PairSums.AddFeatures<T>(pairs, sums);
            if (withProducts)
            {
                PairSums.AddProducts<T>(pairs, sums);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeLogarithms<T>(Span<Pair<T>> pairs)
        where T : struct, ISimdVector<T>
    {
        foreach (ref var pair in pairs)
        {
            pair.Time = T.Log(pair.Time);
            pair.Space = T.Log(pair.Space);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeSeparations<T>(TargetLanes<T> targets, ReadOnlySpan<int> indices, Span<Pair<T>> pairs)
        where T : struct, ISimdVector<T>
    {
        var one = T.All(1);
        var inverseC = T.All(_inverseC);
        var all = sources;
        var (days, x, y) = targets;
        for (var i = 0; i < pairs.Length; i++)
        {
            ref readonly var source = ref all[indices[i]];
            ref var pair = ref pairs[i];
            var east = x - T.All(source.X);
            var north = y - T.All(source.Y);
            var delay = T.Max(days - T.All(source.Days), default) * inverseC;
            var distance = T.MultiplyAdd(east, east, north * north) * T.All(source.InverseScale);
            var timeBase = one + delay;
            var spaceBase = one + distance;
            var sharedReciprocal = one / (timeBase * spaceBase);
            pair.Time = timeBase;
            pair.Space = spaceBase;
            pair.Z = delay * spaceBase * sharedReciprocal;
            pair.Y = distance * timeBase * sharedReciprocal;
            pair.M = T.All(source.Excess);
            pair.Rate = T.All(source.LogPeakRate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exponentiate<T>(Span<Pair<T>> pairs)
        where T : struct, ISimdVector<T>
    {
        var minusP = T.All(-_p);
        var minusQ = T.All(-_q);
        foreach (ref var pair in pairs)
        {
            // An event triggers only what comes strictly after it, and only then is z above zero.
            pair.Rate = T.WherePositive(pair.Z, T.Exp(T.MultiplyAdd(minusP, pair.Time, T.MultiplyAdd(minusQ, pair.Space, pair.Rate))));
        }
    }
}
