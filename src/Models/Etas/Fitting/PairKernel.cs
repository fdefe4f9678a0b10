using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>A source with everything that does not depend on the target worked out.</summary>
internal readonly record struct PreparedSource(double Days, double X, double Y, double Excess, double LogPeakRate, double InverseScale)
{
    /// <summary>The rate at no delay and no distance is K e^(α m) / c · (q − 1)/(π s).</summary>
    public static PreparedSource From(PlaneEvent source, double[] theta)
    {
        var logScale = theta[Theta.LogD2] + (theta[Theta.Gamma] * source.Excess);
        var logPeakRate = theta[Theta.LogK] + (theta[Theta.Alpha] * source.Excess) - theta[Theta.LogC]
            + theta[Theta.LogQ] - Math.Log(Math.PI) - logScale;
        return new PreparedSource(source.Days, source.X, source.Y, source.Excess, logPeakRate, Math.Exp(-logScale));
    }
}

/// <summary>
/// The hot loop: the rate k that each source triggers at a few targets, one target to a lane. Every derivative of ln k is a
/// combination of seven features, (1, m, z, T, y, m·y, R) with T = ln(1 + t/c), R = ln(1 + r²/s), z = t/(t + c) and
/// y = r²/(r² + s). So the loop sums k times each feature, and times each product of two; <see cref="TriggerMoments"/> turns
/// those into the gradient and the Hessian.
/// </summary>
internal readonly struct PairKernel(double[] theta, PreparedSource[] sources, bool withProducts)
{
    public const int Features = 7;
    public const int Moments = Features * (Features + 1) / 2;

    private readonly double _inverseC = Math.Exp(-theta[Theta.LogC]);
    private readonly double _p = theta[Theta.P];
    private readonly double _q = 1 + Math.Exp(theta[Theta.LogQ]);

    /// <summary>Writes each moment for the targets in one vector, at <c>moment · LaneMath.MaxCount + lane</c> of the output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum<T>(T targetDays, T targetX, T targetY, ReadOnlySpan<int> list, Span<double> output)
        where T : struct, ILanes<T>
    {
        var (one, inverseC, minusP, minusQ) = (T.All(1), T.All(_inverseC), T.All(-_p), T.All(-_q));
        var (all, products) = (sources, withProducts);
        var sums = default(Sums<T>);
        foreach (var index in list)
        {
            ref readonly var source = ref all[index];
            var delay = targetDays - T.All(source.Days);
            var east = targetX - T.All(source.X);
            var north = targetY - T.All(source.Y);
            var timeBase = T.MultiplyAdd(T.Max(delay, default), inverseC, one);
            var spaceBase = T.MultiplyAdd(T.MultiplyAdd(east, east, north * north), T.All(source.InverseScale), one);
            var t = T.Log(timeBase);
            var r = T.Log(spaceBase);

            // An event triggers only what comes strictly after it.
            var k = T.WherePositive(delay, T.Exp(T.MultiplyAdd(minusP, t, T.MultiplyAdd(minusQ, r, T.All(source.LogPeakRate)))));

            var sharedReciprocal = one / (timeBase * spaceBase);
            var z = one - (sharedReciprocal * spaceBase);
            var y = one - (sharedReciprocal * timeBase);
            var m = T.All(source.Excess);
            var my = m * y;
            sums[0] += k;
            Add(ref sums[1], k, m);
            Add(ref sums[2], k, z);
            Add(ref sums[3], k, t);
            Add(ref sums[4], k, y);
            Add(ref sums[5], k, my);
            Add(ref sums[6], k, r);
            if (products)
            {
                AddProducts(ref sums, k, m, z, t, y, my, r);
            }
        }

        for (var moment = 0; moment < Moments; moment++)
        {
            sums[moment].Store(output, moment * LaneMath.MaxCount);
        }
    }

    /// <summary>The upper triangle of the features' products, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts<T>(ref Sums<T> sums, T k, T m, T z, T t, T y, T my, T r)
        where T : struct, ILanes<T>
    {
        var km = k * m;
        Add(ref sums[7], km, m);
        Add(ref sums[8], km, z);
        Add(ref sums[9], km, t);
        Add(ref sums[10], km, y);
        Add(ref sums[11], km, my);
        Add(ref sums[12], km, r);
        var kz = k * z;
        Add(ref sums[13], kz, z);
        Add(ref sums[14], kz, t);
        Add(ref sums[15], kz, y);
        Add(ref sums[16], kz, my);
        Add(ref sums[17], kz, r);
        var kt = k * t;
        Add(ref sums[18], kt, t);
        Add(ref sums[19], kt, y);
        Add(ref sums[20], kt, my);
        Add(ref sums[21], kt, r);
        var ky = k * y;
        Add(ref sums[22], ky, y);
        Add(ref sums[23], ky, my);
        Add(ref sums[24], ky, r);
        var kmy = k * my;
        Add(ref sums[25], kmy, my);
        Add(ref sums[26], kmy, r);
        Add(ref sums[27], k * r, r);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(ref T sum, T a, T b)
        where T : struct, ILanes<T> => sum = T.MultiplyAdd(a, b, sum);

    [InlineArray(Moments)]
    private struct Sums<T>
    {
        private T _first;
    }
}
