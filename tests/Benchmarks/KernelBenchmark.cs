using System.Runtime.Intrinsics.X86;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Numerics;

namespace Aftershock.Benchmarks;

internal static class KernelBenchmark
{
    public static async Task RunAsync()
    {
        const double Background = 2e-7;
        var period = Synthetic.Years(60);
        var sample = FitSample.From(new EtasData(Synthetic.Box, ModelledRange.Default, [period], Synthetic.Catalog(1, period)));
        var events = Array.ConvertAll(sample.Sources, e => (e.Days, e.X, e.Y, e.Excess));
        var likelihood = new EtasLikelihood(sample, DeterministicParallel.Single);
        var theta = TransformedParameters.From(Synthetic.Truth);
        var rates = new BackgroundRates(1, Array.ConvertAll(events, _ => Background), 0);

        // The vector figures include the region integrals; the scalar one does not.
        var scalar = Measure.Seconds(9, () => ScalarEtas.SumOfLogs(Synthetic.Truth, events, Background));
        var vector = Measure.Seconds(51, () => likelihood.Evaluate(theta, withHessian: false).LogLikelihood(rates));
        var withHessian = Measure.Seconds(51, () => likelihood.Evaluate(theta).LogLikelihood(rates));
        var perPair = 2e9 / events.Length / events.Length;
        Measure.Report(
            $"Likelihood and gradient, one thread, {(SimdMath.Has512 ? "AVX-512" : Avx2.IsSupported ? "AVX2" : "128 bits")}",
            $"{vector * perPair:F1} ns a pair, {scalar / vector:F1} times the scalar {scalar * perPair:F1} ns; "
                + $"{withHessian * perPair:F1} ns with the Hessian");

        if (SimdMath.Has512)
        {
            var without512 = new Dictionary<string, string> { ["DOTNET_EnableAVX512"] = "0" };
            using var again = new ChildProcess("dotnet", [typeof(KernelBenchmark).Assembly.Location, "kernel"], without512);
            await again.ExitCodeAsync();
            Console.WriteLine(again.Output.Trim());
        }
    }
}
