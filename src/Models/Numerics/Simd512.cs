using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Aftershock.Models.Numerics;

/// <summary>Eight doubles in one AVX-512 register.</summary>
internal readonly struct Simd512(Vector512<double> lanes) : ISimdVector<Simd512>
{
    private readonly Vector512<double> _lanes = lanes;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator +(Simd512 a, Simd512 b) => new(a._lanes + b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator -(Simd512 a, Simd512 b) => new(a._lanes - b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator *(Simd512 a, Simd512 b) => new(a._lanes * b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator /(Simd512 a, Simd512 b) => new(a._lanes / b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 All(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Load(ReadOnlySpan<double> values, int index) => new(Vector512.Create(values[index..]));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 MultiplyAdd(Simd512 a, Simd512 b, Simd512 c) =>
        new(Vector512.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Max(Simd512 a, Simd512 b) => new(Vector512.MaxNative(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Min(Simd512 a, Simd512 b) => new(Vector512.MinNative(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Sqrt(Simd512 x) => new(Vector512.Sqrt(x._lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyPositive(Simd512 x) => Vector512.GreaterThanAny(x._lanes, Vector512<double>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 WherePositive(Simd512 test, Simd512 value) =>
        new(Vector512.GreaterThan<double>(test._lanes, Vector512<double>.Zero) & value._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Log(Simd512 x)
    {
        var bits = x._lanes.As<double, long>();
        var biased = (bits + Vector512.Create(SimdMath.OneBits - SimdMath.RootHalfBits)) >>> SimdMath.MantissaBits;
        var mantissa = (bits - (biased << SimdMath.MantissaBits) + Vector512.Create(SimdMath.OneBits)).As<long, double>();
        var exponent = (biased | Vector512.Create(SimdMath.IntegerShiftBits)).As<long, double>();
        return SimdMath.Log<Simd512>(new(mantissa), new(exponent - Vector512.Create(SimdMath.IntegerShift + SimdMath.ExponentBias)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Exp(Simd512 x)
    {
        var factor = SimdMath.Exp(x, out var power)._lanes.As<double, long>();
        return new((factor + (power._lanes.As<double, long>() << SimdMath.MantissaBits)).As<long, double>());
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(Span<double> values, int index) => _lanes.CopyTo(values[index..]);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector512.Sum(_lanes);
}
