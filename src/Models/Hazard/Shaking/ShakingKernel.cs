using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>
/// The chance that an earthquake in one cell brings each of <see cref="Intensities"/> to a site, for each size and then over all sizes.
/// </summary>
public sealed class ShakingKernel
{
    /// <summary>Towns mostly stand on soil, so that is the default, where hazard maps are for rock.</summary>
    public const double DefaultVs30 = 400;

    private readonly MagnitudeBin[][] _bins;
    private readonly int _mostBins;
    private readonly float[] _bySize;
    private readonly ConditionalWeakTable<RegionModel, Vector4[]> _byModel = [];

    public ShakingKernel(double vs30 = DefaultVs30)
    {
        Method = new HazardMethod { Vs30 = vs30, MagnitudeStep = 0.3, MinMagnitude = 4.7, FurtherSigma = Mercalli.SigmaLn };
        Lattice = new OffsetLattice(SourceClass.Shallow.Count, Method.RadiusKm);
        Exceedance[] chances = [.. SourceClass.Shallow.Select(kind => new Exceedance(kind, Method, [.. LevelsG, LevelsG[^1]]))];
        _bins = Array.ConvertAll(chances, x => x.Bins);
        _mostBins = chances.Max(x => x.Bins.Length);
        double[] ones = [.. Enumerable.Repeat(1.0, _mostBins)];
        const double CellKm = GeoPoint.KmPerDegree / CellGrid.ForecastCellsPerDegree;
        _bySize = Lattice.Tabulate(
            4 * _mostBins, DeterministicParallel.Single, (row, kind, along, across) => chances[kind].Add(row, 4, along, across, CellKm, ones));
    }

    /// <summary>Modified Mercalli VI (light damage), VII (moderate) and VIII (heavy).</summary>
    public static IReadOnlyList<int> Intensities { get; } = [6, 7, 8];

    public HazardMethod Method { get; }

    /// <summary>An intensity is reported from half a unit below its number.</summary>
    internal static IReadOnlyList<double> LevelsG { get; } = [.. Intensities.Select(mmi => Mercalli.ToPga(mmi - 0.5))];

    internal OffsetLattice Lattice { get; }

    /// <summary>
    /// At each node, for each earthquake at or above the model's threshold, the number of times that each intensity is reached.
    /// </summary>
    internal Vector4[] For(RegionModel model) => _byModel.GetValue(model, Collapse);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector4[] Collapse(RegionModel model)
    {
        var bySize = MemoryMarshal.Cast<float, Vector4>(_bySize.AsSpan());
        var table = new Vector4[bySize.Length / _mostBins];
        var shares = Array.ConvertAll(_bins, bins => Array.ConvertAll(bins, bin => (float)bin.Share(model.MagnitudeLaw.ShareAbove)));
        for (var node = 0; node < table.Length; node++)
        {
            var ofKind = shares[node / (table.Length / shares.Length)];
            for (var bin = 0; bin < ofKind.Length; bin++)
            {
                table[node] += bySize[(node * _mostBins) + bin] * ofKind[bin];
            }

            // Smaller chances add nothing, and their products would be subnormal numbers, which are slow.
            table[node] = Vector4.ConditionalSelect(Vector4.LessThan(table[node], new Vector4(1e-15f)), Vector4.Zero, table[node]);
        }

        return table;
    }
}
