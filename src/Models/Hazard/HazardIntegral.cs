using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>The hazard integral: the rate of exceeding a level u is λ(u) = Σ cells Σ magnitudes rate × P(PGA > u).</summary>
/// <remarks>
/// Cornell (1968), doi:10.1785/BSSA0580051583. It stands for equations 5 to 8 of Triyoso et al. (2020). They solve for the lowest magnitude
/// that reaches u, which fails where motion does not rise with magnitude; the sum over magnitudes does not.
/// </remarks>
public sealed class HazardIntegral
{
    private readonly (SourceLayer Layer, (ExceedanceTable Table, double[] Shares)[] Classes)[] _layers;
    private readonly double _radiusKm;
    private readonly int _levels;
    private readonly DeterministicParallel _workers;

    public HazardIntegral(SourceModel sources, HazardMethod method, CancellationToken cancellation = default)
        : this(
            sources.Layers,
            sources.ShareAbove,
            method,
            HazardCurve.LevelsG,
            new DeterministicParallel(Environment.ProcessorCount, cancellation))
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
        _layers = [.. layers.Select(layer => (layer, Tabulate(layer.Grid.Classes)))];

        (ExceedanceTable, double[])[] Tabulate(IReadOnlyList<SourceClass> classes) =>
            workers.Map<(ExceedanceTable, double[])>(classes.Count, 1, () => i =>
            {
                var table = new ExceedanceTable(classes[i], method, levelsG);
                return (table, Array.ConvertAll(table.Bins, bin => bin.Share(shareAbove)));
            });
    }

    public HazardCurve At(GeoPoint site)
    {
        var sums = new double[_levels];
        foreach (var (layer, classes) in _layers)
        {
            var visitor = new DirectSum(layer, classes, sums);
            layer.Grid.Around(site, _radiusKm, ref visitor);
        }

        return new HazardCurve(sums);
    }

    /// <summary>
    /// Maps the acceleration with a probability of being exceeded in a period, at the centre of each 0.1° cell of a region.
    /// </summary>
    public CellMap Map(Region region, double chance, double years)
    {
        var tables = Array.ConvertAll(_layers, x =>
        {
            var lattice = new OffsetLattice(x.Classes.Length, _radiusKm);
            var cellKm = x.Layer.Grid.Cells.CellHeightKm;
            return (x.Layer, Lattice: lattice, Values: lattice.Tabulate(
                _levels,
                _workers,
                (row, i, along, across) => x.Classes[i].Table.Add(row, 0, along, across, cellKm, x.Classes[i].Shares)));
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

    private readonly struct DirectSum(SourceLayer layer, (ExceedanceTable Table, double[] Shares)[] classes, double[] sums) : ISourceVisitor
    {
        public void Visit(int cell, int classIndex, float alongKm, float acrossKm)
        {
            if (layer.PerYear[cell] > 0)
            {
                Span<float> perEvent = stackalloc float[sums.Length];
                classes[classIndex].Table.Add(perEvent, 0, alongKm, acrossKm, layer.Grid.Cells.CellHeightKm, classes[classIndex].Shares);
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
        public void Visit(int cell, int classIndex, float alongKm, float acrossKm)
        {
            // Smaller products would be subnormal numbers, which are slow, and add nothing.
            if (perYear[cell] > 1e-12)
            {
                var node = lattice.NodeAt(classIndex, alongKm, acrossKm);
                ExceedanceTable.AddScaled(sums, table.AsSpan(node * sums.Length), (float)perYear[cell]);
            }
        }
    }
}
