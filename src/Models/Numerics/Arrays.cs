using System.Numerics;
using System.Runtime.CompilerServices;

namespace Aftershock.Models.Numerics;

/// <summary>
/// Vectorised loops over arrays. Their order of summation is fixed, and the fitted models depend on it in their last digits.
/// </summary>
internal static class Arrays
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> term)
    {
        var i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(sum[i..]) + (factor * new Vector<double>(term[i..]))).CopyTo(sum[i..]);
        }

        for (; i < sum.Length; i++)
        {
            sum[i] += factor * term[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Blend(float firstWeight, float[] first, float secondWeight, float[] second)
    {
        var blend = new float[first.Length];
        for (var i = 0; i < blend.Length; i++)
        {
            blend[i] = (firstWeight * first[i]) + (secondWeight * second[i]);
        }

        return blend;
    }

    /// <summary>Returns how many of some ascending values are strictly below a limit, by binary search.</summary>
    public static int CountBelow(ReadOnlySpan<double> ascending, double limit)
    {
        var low = 0;
        var high = ascending.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (ascending[middle] < limit)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var lanes = Vector<double>.Zero;
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            lanes += new Vector<double>(values[i..]);
        }

        var sum = Vector.Sum(lanes);
        for (; i < values.Length; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var lanes = Vector<double>.Zero;
        var i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            lanes += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        var sum = Vector.Sum(lanes);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
