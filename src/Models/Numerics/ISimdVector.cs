namespace Aftershock.Models.Numerics;

/// <summary>
/// Several doubles worked on at once. Hot loops are written once against this interface, and the JIT compiles them for
/// <see cref="Simd512"/> (AVX-512) or <see cref="SimdNative"/> (AVX2, Arm). The runtime's own such interface is not public.
/// </summary>
internal interface ISimdVector<T>
    where T : struct, ISimdVector<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>The same value in every lane.</summary>
    static abstract T All(double value);

    static abstract T Load(ReadOnlySpan<double> values, int index);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The larger of two numbers, neither of which is NaN.</summary>
    static abstract T Max(T a, T b);

    static abstract T Min(T a, T b);

    static abstract T Sqrt(T x);

    static abstract bool AnyPositive(T x);

    /// <summary><paramref name="value"/> in the lanes where <paramref name="test"/> is above zero, and zero elsewhere.</summary>
    static abstract T WherePositive(T test, T value);

    /// <summary>The natural logarithm of a positive, finite, normal number, within 2e-12.</summary>
    static abstract T Log(T x);

    /// <summary>e^x for x below 709, within a relative 1e-12. Anything under e^-700 comes out as that.</summary>
    static abstract T Exp(T x);

    void Store(Span<double> values, int index);

    double Sum();
}
