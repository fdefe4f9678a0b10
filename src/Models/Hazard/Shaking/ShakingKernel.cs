using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>
/// The probability that an earthquake in one cell brings each of <see cref="Intensities"/> to a site, for each magnitude and then over all
/// magnitudes.
/// </summary>
public sealed class ShakingKernel
{
    /// <summary>Towns mostly stand on soil, so that is the default here. Hazard maps are for rock.</summary>
    public const double DefaultVs30 = 400;

    private readonly MagnitudeBin[][] _bins;
    private readonly int _maxBins;
    private readonly float[] _byMagnitude;
    private readonly ConditionalWeakTable<RegionModel, Vector4[]> _byModel = [];

    public ShakingKernel(double vs30 = DefaultVs30)
    {
        Method = new HazardMethod { Vs30 = vs30, MagnitudeStep = 0.3, MinMagnitude = 4.7, ExtraSigma = Mercalli.SigmaLn };
        Lattice = new OffsetLattice(SourceClass.Shallow.Count, Method.RadiusKm);

        // The last level is repeated to fill a vector of four.
        double[] levelsG = [.. LevelsG, LevelsG[^1]];
        ExceedanceTable[] tables = [.. SourceClass.Shallow.Select(source => new ExceedanceTable(source, Method, levelsG))];
        _bins = Array.ConvertAll(tables, x => x.Bins);
        _maxBins = tables.Max(x => x.Bins.Length);
        double[] ones = [.. Enumerable.Repeat(1.0, _maxBins)];
        const double CellKm = GeoPoint.KmPerDegree / CellGrid.ForecastCellsPerDegree;
        _byMagnitude = Lattice.Tabulate(
            4 * _maxBins,
            DeterministicParallel.Single,
            (row, classIndex, along, across) => tables[classIndex].Add(row, 4, along, across, CellKm, ones));
    }

    /// <summary>Modified Mercalli VI (light damage), VII (moderate) and VIII (heavy).</summary>
    public static IReadOnlyList<int> Intensities { get; } = [6, 7, 8];

    public HazardMethod Method { get; }

    /// <summary>An intensity is reported from half a unit below its number.</summary>
    internal static IReadOnlyList<double> LevelsG { get; } = [.. Intensities.Select(mmi => Mercalli.ToPga(mmi - 0.5))];

    internal OffsetLattice Lattice { get; }

    /// <summary>Returns how often each intensity is reached at each node, for each earthquake at or above the model's threshold.</summary>
    internal Vector4[] TableFor(RegionModel model) => _byModel.GetValue(model, SumOverMagnitudes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector4[] SumOverMagnitudes(RegionModel model)
    {
        var byMagnitude = MemoryMarshal.Cast<float, Vector4>(_byMagnitude.AsSpan());
        var table = new Vector4[byMagnitude.Length / _maxBins];
        var shares = Array.ConvertAll(_bins, bins => Array.ConvertAll(bins, bin => (float)bin.Share(model.MagnitudeLaw.ShareAbove)));
        for (var node = 0; node < table.Length; node++)
        {
            var classShares = shares[node / (table.Length / shares.Length)];
            for (var bin = 0; bin < classShares.Length; bin++)
            {
                table[node] += byMagnitude[(node * _maxBins) + bin] * classShares[bin];
            }

            // Smaller probabilities add nothing, and their products would be subnormal numbers, which are slow.
            table[node] = Vector4.ConditionalSelect(Vector4.LessThan(table[node], new Vector4(1e-15f)), Vector4.Zero, table[node]);
        }

        return table;
    }
}
