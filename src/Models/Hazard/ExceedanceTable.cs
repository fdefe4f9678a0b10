using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>
/// For one class of source: the probability that an earthquake of each magnitude, at any distance, exceeds each level of motion.
/// </summary>
internal sealed class ExceedanceTable
{
    // The table has distances from 1 to 1,000 km, 3 percent apart.
    private const int Distances = 240;
    private const double StepsPerNat = (Distances - 1) / 6.91;

    private readonly SourceClass _sourceClass;
    private readonly Rupture[] _ruptures;
    private readonly float[] _probabilities;

    public ExceedanceTable(SourceClass sourceClass, HazardMethod method, IReadOnlyList<double> levelsG)
    {
        _sourceClass = sourceClass;
        Levels = levelsG.Count;
        Bins = MagnitudeBin.Between(method.MinMagnitude, sourceClass.MaxMagnitude, method.MagnitudeStep);
        _ruptures = Array.ConvertAll(Bins, bin => sourceClass.CreateRupture(bin.Centre));
        _probabilities = new float[Bins.Length * Distances * Levels];
        double[] lnLevels = [.. levelsG.Select(level => Math.Log(level))];
        for (var row = 0; row < Bins.Length * Distances; row++)
        {
            var distanceKm = Math.Exp(row % Distances / StepsPerNat);
            var scenario = new Scenario(sourceClass.Type, Bins[row / Distances].Centre, distanceKm, sourceClass.DepthKm, method.Vs30);
            foreach (var (model, weight) in method.Models.BranchesFor(sourceClass.Type))
            {
                var (median, sigma) = model.Predict(scenario);
                var spread = Math.Sqrt(2) * double.Hypot(sigma, method.ExtraSigma);
                for (var level = 0; level < Levels; level++)
                {
                    var above = lnLevels[level] - median;
                    var probability = above <= 0 ? 1.0 : 0;
                    if (method.HasScatter)
                    {
                        probability = SpecialFunctions.Erfc(Math.Min(above / spread, 6)) / 2;
                    }

                    _probabilities[(row * Levels) + level] += (float)(weight * probability);
                }
            }
        }
    }

    public MagnitudeBin[] Bins { get; }

    public int Levels { get; }

    /// <summary>sums += scale × values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<float> sums, ReadOnlySpan<float> values, float scale)
    {
        var i = 0;
        for (; i <= sums.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            (new Vector<float>(sums[i..]) + (new Vector<float>(values[i..]) * scale)).CopyTo(sums[i..]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += scale * values[i];
        }
    }

    /// <summary>
    /// Adds a source cell's probabilities, each bin's times its weight. With a stride of 0 the bins are summed; otherwise they stay apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Span<float> sums, int stride, double alongKm, double acrossKm, double cellKm, ReadOnlySpan<double> weights)
    {
        var positions = _sourceClass.SitePositions(alongKm, acrossKm, cellKm);
        foreach (var (along, across) in positions)
        {
            for (var bin = 0; bin < Bins.Length; bin++)
            {
                var position = Math.Clamp(Math.Log(_ruptures[bin].DistanceKm(along, across)) * StepsPerNat, 0, Distances - 1.001);
                var nearer = (bin * Distances) + (int)position;
                var beyond = position % 1;
                var weight = weights[bin] / positions.Length;
                AddScaled(sums.Slice(bin * stride, Levels), _probabilities.AsSpan(nearer * Levels), (float)(weight * (1 - beyond)));
                AddScaled(sums.Slice(bin * stride, Levels), _probabilities.AsSpan((nearer + 1) * Levels), (float)(weight * beyond));
            }
        }
    }
}
