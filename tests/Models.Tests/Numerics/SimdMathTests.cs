using Aftershock.Models.Numerics;
using CsCheck;

namespace Aftershock.Models.Tests.Numerics;

public class SimdMathTests
{
    [Fact]
    public void Logarithms_and_exponentials_match_the_runtime_at_both_widths() => Gen.Double[-690, 690].ForAll(2000, x =>
    {
        Check<Simd512>(x);
        Check<SimdNative>(x);
        Check<SimdNative>(x / 1000);
    });

    [Fact]
    public void An_exponential_that_would_underflow_stays_tiny_and_positive() =>
        Assert.InRange(Simd512.Exp(Simd512.All(-1e9)).Sum(), double.Epsilon, 1e-300);

    private static void Check<T>(double x)
        where T : struct, ISimdVector<T>
    {
        Expect.Close(Math.Exp(x), T.Exp(T.All(x)).Sum() / T.Count, 1e-12);
        Assert.Equal(x, T.Log(T.All(Math.Exp(x))).Sum() / T.Count, 2e-12);
    }
}
