using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Aftershock.Models.Numerics;

/// <summary>
/// The parts of the logarithm and the exponential that every vector width shares. They skip the special cases and the last digits that the
/// runtime's vector functions compute, which the likelihood does not need.
/// </summary>
internal static class SimdMath
{
    /// <summary>The largest number of lanes that any processor has. Arrays are padded to a multiple of it.</summary>
    public const int MaxCount = 8;

    /// <summary>Adding 1.5·2^52 rounds a double to an integer, which can then be read from its low bits, and the reverse.</summary>
    public const double IntegerShift = 6755399441055744.0;

    public const long IntegerShiftBits = 0x4338000000000000;
    public const long RootHalfBits = 0x3FE6A09E667F3BCD;
    public const long OneBits = 0x3FF0000000000000;
    public const int MantissaBits = 52;
    public const int ExponentBias = 1023;
    public const double Ln2 = 0.6931471805599453;
    public const double MinExponent = -700;

    public static bool Has512 => Vector512.IsHardwareAccelerated;

    public static int Padded(int count) => (count + MaxCount - 1) / MaxCount * MaxCount;

    /// <summary>ln(mantissa · 2^exponent) for a mantissa from √½ to √2, by the series of 2·atanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T mantissa, T exponent)
        where T : struct, ISimdVector<T>
    {
        var s = (mantissa - T.All(1)) / (mantissa + T.All(1));
        var square = s * s;
        var series = T.MultiplyAdd(square, T.All(2.0 / 13), T.All(2.0 / 11));
        series = T.MultiplyAdd(series, square, T.All(2.0 / 9));
        series = T.MultiplyAdd(series, square, T.All(2.0 / 7));
        series = T.MultiplyAdd(series, square, T.All(2.0 / 5));
        series = T.MultiplyAdd(series, square, T.All(2.0 / 3));
        series = T.MultiplyAdd(series, square, T.All(2));
        return T.MultiplyAdd(series, s, exponent * T.All(Ln2));
    }

    /// <summary>Splits e^x into 2^n, with n in the low bits of <paramref name="shiftedPower"/>, and the factor returned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x, out T shiftedPower)
        where T : struct, ISimdVector<T>
    {
        var bounded = T.Max(x, T.All(MinExponent));
        shiftedPower = T.MultiplyAdd(bounded, T.All(1 / Ln2), T.All(IntegerShift));
        var r = T.MultiplyAdd(shiftedPower - T.All(IntegerShift), T.All(-Ln2), bounded);
        var series = T.MultiplyAdd(r, T.All(1.0 / 3628800), T.All(1.0 / 362880));
        series = T.MultiplyAdd(series, r, T.All(1.0 / 40320));
        series = T.MultiplyAdd(series, r, T.All(1.0 / 5040));
        series = T.MultiplyAdd(series, r, T.All(1.0 / 720));
        series = T.MultiplyAdd(series, r, T.All(1.0 / 120));
        series = T.MultiplyAdd(series, r, T.All(1.0 / 24));
        series = T.MultiplyAdd(series, r, T.All(1.0 / 6));
        series = T.MultiplyAdd(series, r, T.All(0.5));
        series = T.MultiplyAdd(series, r, T.All(1));
        return T.MultiplyAdd(series, r, T.All(1));
    }
}
