using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;
using static Aftershock.Models.Etas.Fitting.TransformedParameters;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>How many triggered events the model expects in the region and the periods: Σ K e^(α m) · time integral · region mass.</summary>
internal sealed class TriggerIntegral
{
    private const int SourcesPerChunk = 256;

    private readonly FitSample _sample;
    private readonly DeterministicParallel _workers;
    private readonly SpatialKernelIntegral[] _masses;

    public TriggerIntegral(FitSample sample, DeterministicParallel workers, IReadOnlyList<SpatialKernelIntegral>? earlier)
    {
        _sample = sample;
        _workers = workers;
        _masses = new SpatialKernelIntegral[sample.Sources.Length];
        workers.ForChunks(_masses.Length, SourcesPerChunk, (start, end) =>
        {
            List<double> distances = [];
            List<double> weights = [];
            for (var i = start; i < end; i++)
            {
                var place = sample.Sources[i].Place;
                _masses[i] = i < earlier?.Count && earlier[i].Source == place
                    ? earlier[i]
                    : new SpatialKernelIntegral(sample.Outline, place, distances, weights);
            }
        });
    }

    public IReadOnlyList<SpatialKernelIntegral> Masses => _masses;

    public Derivatives Evaluate(double[] theta)
    {
        var parts = new Derivatives[DeterministicParallel.ChunkCount(_masses.Length, SourcesPerChunk)];
        _workers.ForChunks(_masses.Length, SourcesPerChunk, (start, end) => parts[start / SourcesPerChunk] = Sum(theta, start, end));
        var total = new Derivatives();
        foreach (var part in parts)
        {
            total.Add(part, 1);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(Derivatives sum, double productivity, double m, OmoriIntegral time, KernelMass space)
    {
        var inTime = productivity * time.Value;
        var inSpace = productivity * space.Value;
        sum.Value += inTime * space.Value;

        // Productivity is exponential in ln K and α, so their second derivatives are the gradient again, times 1 or m.
        ReadOnlySpan<double> gradient =
        [
            inTime * space.Value, m * inTime * space.Value,
            inSpace * time.DC, inSpace * time.DP,
            inTime * space.DScale, m * inTime * space.DScale, inTime * space.DQ,
        ];
        for (var a = 0; a < gradient.Length; a++)
        {
            sum.Gradient[a] += gradient[a];
            sum.AddCurvature(LogK, a, gradient[a]);
            sum.AddCurvature(Alpha, a, a == LogK ? 0 : m * gradient[a]);
        }

        ReadOnlySpan<double> spaceGradient = [space.DScale, m * space.DScale, space.DQ];
        for (var a = 0; a < spaceGradient.Length; a++)
        {
            sum.AddCurvature(LogC, LogD2 + a, productivity * time.DC * spaceGradient[a]);
            sum.AddCurvature(P, LogD2 + a, productivity * time.DP * spaceGradient[a]);
        }

        sum.AddCurvature(LogC, LogC, inSpace * time.DC2);
        sum.AddCurvature(LogC, P, inSpace * time.DCP);
        sum.AddCurvature(P, P, inSpace * time.DP2);
        sum.AddCurvature(LogD2, LogD2, inTime * space.DScale2);
        sum.AddCurvature(LogD2, Gamma, m * inTime * space.DScale2);
        sum.AddCurvature(Gamma, Gamma, m * m * inTime * space.DScale2);
        sum.AddCurvature(LogD2, LogQ, inTime * space.DScaleQ);
        sum.AddCurvature(Gamma, LogQ, m * inTime * space.DScaleQ);
        sum.AddCurvature(LogQ, LogQ, inTime * space.DQ2);
    }

    private Derivatives Sum(double[] theta, int start, int end)
    {
        var x = TransformedParameters.ToParameters(0, theta);
        var sum = new Derivatives();
        for (var i = start; i < end; i++)
        {
            var source = _sample.Sources[i];
            var time = default(OmoriIntegral);
            foreach (var (from, to) in _sample.Periods)
            {
                time += OmoriIntegral.UpTo(to - source.Days, x.CDays, x.P) - OmoriIntegral.UpTo(from - source.Days, x.CDays, x.P);
            }

            var productivity = Math.Exp(theta[LogK] + (x.Alpha * source.Excess));
            Add(sum, productivity, source.Excess, time, _masses[i].Evaluate(x.ScaleKm2(source.Excess), x.Q));
        }

        return sum;
    }
}
