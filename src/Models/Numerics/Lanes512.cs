using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Aftershock.Models.Numerics;

/// <summary>Eight doubles in one AVX-512 register.</summary>
internal readonly struct Lanes512(Vector512<double> lanes) : ISimdVector<Lanes512>
{
    private readonly Vector512<double> _lanes = lanes;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a._lanes + b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a._lanes - b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a._lanes * b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a._lanes / b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 All(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(ReadOnlySpan<double> values, int index) => new(Vector512.Create(values[index..]));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x._lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyPositive(Lanes512 x) => Vector512.GreaterThanAny(x._lanes, Vector512<double>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 WherePositive(Lanes512 test, Lanes512 value) =>
        new(Vector512.GreaterThan<double>(test._lanes, Vector512<double>.Zero) & value._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Log(Lanes512 x)
    {
        var bits = x._lanes.As<double, long>();
        var biased = (bits + Vector512.Create(SimdMath.OneBits - SimdMath.RootHalfBits)) >>> SimdMath.MantissaBits;
        var mantissa = (bits - (biased << SimdMath.MantissaBits) + Vector512.Create(SimdMath.OneBits)).As<long, double>();
        var exponent = (biased | Vector512.Create(SimdMath.IntegerShiftBits)).As<long, double>();
        return SimdMath.Log<Lanes512>(new(mantissa), new(exponent - Vector512.Create(SimdMath.IntegerShift + SimdMath.ExponentBias)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Exp(Lanes512 x)
    {
        var factor = SimdMath.Exp(x, out var power)._lanes.As<double, long>();
        return new((factor + (power._lanes.As<double, long>() << SimdMath.MantissaBits)).As<long, double>());
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(Span<double> values, int index) => _lanes.CopyTo(values[index..]);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector512.Sum(_lanes);
}
