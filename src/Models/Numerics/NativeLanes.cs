using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Aftershock.Models.Numerics;

/// <summary>The runtime's own vector width: four doubles with AVX2, two on Arm. It stays at four on AVX-512 machines.</summary>
internal readonly struct NativeLanes(Vector<double> lanes) : ISimdVector<NativeLanes>
{
    private readonly Vector<double> _lanes = lanes;

    public static int Count => Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator +(NativeLanes a, NativeLanes b) => new(a._lanes + b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator -(NativeLanes a, NativeLanes b) => new(a._lanes - b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator *(NativeLanes a, NativeLanes b) => new(a._lanes * b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator /(NativeLanes a, NativeLanes b) => new(a._lanes / b._lanes);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes All(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Load(ReadOnlySpan<double> values, int index) => new(Vector.Create(values[index..]));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes MultiplyAdd(NativeLanes a, NativeLanes b, NativeLanes c) =>
        new(Vector.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Max(NativeLanes a, NativeLanes b) => new(Vector.MaxNative(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Min(NativeLanes a, NativeLanes b) => new(Vector.MinNative(a._lanes, b._lanes));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Sqrt(NativeLanes x) => new(Vector.SquareRoot(x._lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyPositive(NativeLanes x) => Vector.GreaterThanAny(x._lanes, Vector<double>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes WherePositive(NativeLanes test, NativeLanes value) =>
        new(Vector.GreaterThan<double>(test._lanes, Vector<double>.Zero) & value._lanes);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Log(NativeLanes x)
    {
        var bits = x._lanes.As<double, long>();
        var biased = (bits + Vector.Create(SimdMath.OneBits - SimdMath.RootHalfBits)) >>> SimdMath.MantissaBits;
        var mantissa = (bits - (biased << SimdMath.MantissaBits) + Vector.Create(SimdMath.OneBits)).As<long, double>();
        var exponent = (biased | Vector.Create(SimdMath.IntegerShiftBits)).As<long, double>();
        return SimdMath.Log<NativeLanes>(new(mantissa), new(exponent - Vector.Create(SimdMath.IntegerShift + SimdMath.ExponentBias)));
    }

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Exp(NativeLanes x)
    {
        var factor = SimdMath.Exp(x, out var power)._lanes.As<double, long>();
        return new((factor + (power._lanes.As<double, long>() << SimdMath.MantissaBits)).As<long, double>());
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(Span<double> values, int index) => _lanes.CopyTo(values[index..]);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector.Sum(_lanes);
}
