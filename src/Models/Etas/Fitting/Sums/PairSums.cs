using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Adds up k times the features (1, m, z, T, y, m·y, R), and times the upper triangle of their products, row by row.
/// No loop has more than eleven sums, so that they stay in AVX2's sixteen registers.
/// </summary>
internal static class PairSums
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddFeatures<T>(ReadOnlySpan<Pair<T>> pairs, Span<T> sums)
        where T : struct, ISimdVector<T>
    {
        T one = default, m = default, z = default, t = default, y = default, my = default, r = default;
        foreach (ref readonly var pair in pairs)
        {
            var k = pair.Rate;
            one += k;
            m = T.MultiplyAdd(k, pair.M, m);
            z = T.MultiplyAdd(k, pair.Z, z);
            t = T.MultiplyAdd(k, pair.Time, t);
            y = T.MultiplyAdd(k, pair.Y, y);
            my = T.MultiplyAdd(k, pair.M * pair.Y, my);
            r = T.MultiplyAdd(k, pair.Space, r);
        }

        Add(sums, [one, m, z, t, y, my, r]);
    }

    public static void AddProducts<T>(ReadOnlySpan<Pair<T>> pairs, Span<T> sums)
        where T : struct, ISimdVector<T>
    {
        AddRowsOfMAndZ(pairs, sums[7..]);
        AddRemainingRows(pairs, sums[18..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRowsOfMAndZ<T>(ReadOnlySpan<Pair<T>> pairs, Span<T> sums)
        where T : struct, ISimdVector<T>
    {
        T mM = default, mZ = default, mT = default, mY = default, mMy = default, mR = default;
        T zZ = default, zT = default, zY = default, zMy = default, zR = default;
        foreach (ref readonly var pair in pairs)
        {
            var km = pair.Rate * pair.M;
            var kz = pair.Rate * pair.Z;
            var my = pair.M * pair.Y;
            mM = T.MultiplyAdd(km, pair.M, mM);
            mZ = T.MultiplyAdd(km, pair.Z, mZ);
            mT = T.MultiplyAdd(km, pair.Time, mT);
            mY = T.MultiplyAdd(km, pair.Y, mY);
            mMy = T.MultiplyAdd(km, my, mMy);
            mR = T.MultiplyAdd(km, pair.Space, mR);
            zZ = T.MultiplyAdd(kz, pair.Z, zZ);
            zT = T.MultiplyAdd(kz, pair.Time, zT);
            zY = T.MultiplyAdd(kz, pair.Y, zY);
            zMy = T.MultiplyAdd(kz, my, zMy);
            zR = T.MultiplyAdd(kz, pair.Space, zR);
        }

        Add(sums, [mM, mZ, mT, mY, mMy, mR, zZ, zT, zY, zMy, zR]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRemainingRows<T>(ReadOnlySpan<Pair<T>> pairs, Span<T> sums)
        where T : struct, ISimdVector<T>
    {
        T tT = default, tY = default, tMy = default, tR = default, yY = default, yMy = default, yR = default;
        T myMy = default, myR = default, rR = default;
        foreach (ref readonly var pair in pairs)
        {
            var kt = pair.Rate * pair.Time;
            var ky = pair.Rate * pair.Y;
            var my = pair.M * pair.Y;
            tT = T.MultiplyAdd(kt, pair.Time, tT);
            tY = T.MultiplyAdd(kt, pair.Y, tY);
            tMy = T.MultiplyAdd(kt, my, tMy);
            tR = T.MultiplyAdd(kt, pair.Space, tR);
            yY = T.MultiplyAdd(ky, pair.Y, yY);
            yMy = T.MultiplyAdd(ky, my, yMy);
            yR = T.MultiplyAdd(ky, pair.Space, yR);
            var kmy = ky * pair.M;
            myMy = T.MultiplyAdd(kmy, my, myMy);
            myR = T.MultiplyAdd(kmy, pair.Space, myR);
            rR = T.MultiplyAdd(pair.Rate * pair.Space, pair.Space, rR);
        }

        Add(sums, [tT, tY, tMy, tR, yY, yMy, yR, myMy, myR, rR]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(Span<T> sums, ReadOnlySpan<T> terms)
        where T : struct, ISimdVector<T>
    {
        for (var i = 0; i < terms.Length; i++)
        {
            sums[i] += terms[i];
        }
    }
}
