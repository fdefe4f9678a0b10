using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Aftershock.Models.Numerics;

/// <summary>The runtime's own vector width: four doubles with AVX2, two on Arm. It stays at four on AVX-512 machines.</summary>
internal readonly struct SimdNative(Vector<double> lanes) : ISimdVector<SimdNative>
{
    private readonly Vector<double> _lanes = lanes;

    public static int Count => Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static SimdNative operator +(SimdNative a, SimdNative b) => new(a._lanes + b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static SimdNative operator -(SimdNative a, SimdNative b) => new(a._lanes - b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static SimdNative operator *(SimdNative a, SimdNative b) => new(a._lanes * b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static SimdNative operator /(SimdNative a, SimdNative b) => new(a._lanes / b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static SimdNative All(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static SimdNative Load(ReadOnlySpan<double> values, int index) => new(Vector.Create(values[index..]));

    [MethodImpl(AggressiveInlining)]
    public static SimdNative MultiplyAdd(SimdNative a, SimdNative b, SimdNative c) =>
        new(Vector.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));

    [MethodImpl(AggressiveInlining)]
    public static SimdNative Max(SimdNative a, SimdNative b) => new(Vector.MaxNative(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static SimdNative Min(SimdNative a, SimdNative b) => new(Vector.MinNative(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static SimdNative Sqrt(SimdNative x) => new(Vector.SquareRoot(x._lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyPositive(SimdNative x) => Vector.GreaterThanAny(x._lanes, Vector<double>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static SimdNative WherePositive(SimdNative test, SimdNative value) =>
        new(Vector.GreaterThan<double>(test._lanes, Vector<double>.Zero) & value._lanes);

    [MethodImpl(AggressiveInlining)]
    public static SimdNative Log(SimdNative x)
    {
        var bits = x._lanes.As<double, long>();
        var biased = (bits + Vector.Create(SimdMath.OneBits - SimdMath.RootHalfBits)) >>> SimdMath.MantissaBits;
        var mantissa = (bits - (biased << SimdMath.MantissaBits) + Vector.Create(SimdMath.OneBits)).As<long, double>();
        var exponent = (biased | Vector.Create(SimdMath.IntegerShiftBits)).As<long, double>();
        return SimdMath.Log<SimdNative>(new(mantissa), new(exponent - Vector.Create(SimdMath.IntegerShift + SimdMath.ExponentBias)));
    }

    [MethodImpl(AggressiveInlining)]
    public static SimdNative Exp(SimdNative x)
    {
        var factor = SimdMath.Exp(x, out var power)._lanes.As<double, long>();
        return new((factor + (power._lanes.As<double, long>() << SimdMath.MantissaBits)).As<long, double>());
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(Span<double> values, int index) => _lanes.CopyTo(values[index..]);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector.Sum(_lanes);
}
