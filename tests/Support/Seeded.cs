using CsCheck;

namespace Aftershock.Support;

public static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own runner seeds only its first case, so a rare failure would
    /// turn up in somebody else's build.
    /// </summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (var seed = 0u; seed < count; seed++)
        {
            cases.Sample(property, seed: new PCG(1, (seed + 1) * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }
}
