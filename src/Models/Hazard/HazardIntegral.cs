using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>
/// λ(u) = Σ cells Σ magnitudes rate × P(PGA > u) (Cornell 1968). Summing over magnitudes holds even where motion does not rise with
/// magnitude, which the paper's inversion for the least magnitude does not.
/// </summary>
public sealed class HazardIntegral
{
    private readonly (SourceLayer Layer, (Exceedance Chances, double[] Shares)[] Kinds)[] _layers;
    private readonly double _radiusKm;
    private readonly int _levels;
    private readonly DeterministicParallel _workers;

    public HazardIntegral(SourceModel sources, HazardMethod method, CancellationToken cancellation = default)
        : this(sources.Layers, sources.ShareAbove, method, HazardCurve.LevelsG, new DeterministicParallel(Environment.ProcessorCount, cancellation))
    {
    }

    internal HazardIntegral(
        IEnumerable<SourceLayer> layers,
        Func<double, double> shareAbove,
        HazardMethod method,
        IReadOnlyList<double> levelsG,
        DeterministicParallel workers)
    {
        _radiusKm = method.RadiusKm;
        _levels = levelsG.Count;
        _workers = workers;
        _layers = [.. layers.Select(layer => (layer, workers.Map<(Exceedance, double[])>(layer.Grid.Classes.Count, 1, () => kind =>
        {
            var chances = new Exceedance(layer.Grid.Classes[kind], method, levelsG);
            return (chances, Array.ConvertAll(chances.Bins, bin => bin.Share(shareAbove)));
        })))];
    }

    public HazardCurve At(GeoPoint site)
    {
        var sums = new double[_levels];
        foreach (var (layer, kinds) in _layers)
        {
            var visitor = new DirectSum(layer, kinds, sums);
            layer.Grid.Around(site, _radiusKm, ref visitor);
        }

        return new HazardCurve(sums);
    }

    /// <summary>The acceleration with a chance of being exceeded in a period, at the centre of each 0.1° cell of a region.</summary>
    public CellMap Map(Region region, double chance, double years)
    {
        var tables = Array.ConvertAll(_layers, x =>
        {
            var lattice = new OffsetLattice(x.Kinds.Length, _radiusKm);
            var cellKm = x.Layer.Grid.Cells.CellHeightKm;
            return (x.Layer, Lattice: lattice, Table: lattice.Tabulate(
                _levels,
                _workers,
                (row, kind, along, across) => x.Kinds[kind].Chances.Add(row, 0, along, across, cellKm, x.Kinds[kind].Shares)));
        });
        var cells = CellGrid.Covering(region.Bounds, CellGrid.ForecastCellsPerDegree);
        var values = _workers.Map<double>(cells.Count, 64, () => i => region.Contains(cells.Centre(i)) ? Pga(cells.Centre(i)) : double.NaN);
        return new CellMap(cells, values);

        double Pga(GeoPoint site)
        {
            var sums = new float[_levels];
            foreach (var (layer, lattice, table) in tables)
            {
                var visitor = new TableSum(layer.PerYear, lattice, table, sums);
                layer.Grid.Around(site, _radiusKm, ref visitor);
            }

            return new HazardCurve(Array.ConvertAll(sums, sum => (double)sum)).PgaAt(chance, years);
        }
    }

    private readonly struct DirectSum(SourceLayer layer, (Exceedance Chances, double[] Shares)[] kinds, double[] sums) : ISourceVisitor
    {
        public void Visit(int cell, int kind, float alongKm, float acrossKm)
        {
            if (layer.PerYear[cell] > 0)
            {
                Span<float> perEvent = stackalloc float[sums.Length];
                kinds[kind].Chances.Add(perEvent, 0, alongKm, acrossKm, layer.Grid.Cells.CellHeightKm, kinds[kind].Shares);
                for (var level = 0; level < sums.Length; level++)
                {
                    sums[level] += layer.PerYear[cell] * perEvent[level];
                }
            }
        }
    }

    private readonly struct TableSum(double[] perYear, OffsetLattice lattice, float[] table, float[] sums) : ISourceVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int cell, int kind, float alongKm, float acrossKm)
        {
            // Smaller products would be subnormal numbers, which are slow, and add nothing.
            if (perYear[cell] > 1e-12)
            {
                Exceedance.AddScaled(sums, table.AsSpan(lattice.NodeOf(kind, alongKm, acrossKm) * sums.Length), (float)perYear[cell]);
            }
        }
    }
}
