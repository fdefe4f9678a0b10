using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>
/// A lattice of offsets from a source, along and across its strike, for each source class. Computing the motion once at each node turns the
/// sum over a site's sources into look-ups, which makes a map quick.
/// </summary>
internal readonly struct OffsetLattice(int classes, double radiusKm)
{
    // The step is half a cell of 0.1°, so that the nearest sources, which matter most, fall on nodes.
    private const float StepKm = 5.56f;

    private readonly int _reach = (int)Math.Ceiling(radiusKm / StepKm) + 1;

    private int Rows => _reach + 1;

    private int Columns => (2 * _reach) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NodeAt(int classIndex, float alongKm, float acrossKm)
    {
        var row = (int)((Math.Abs(alongKm) * (1 / StepKm)) + 0.5f);
        var column = (int)((acrossKm * (1 / StepKm)) + _reach + 0.5f);
        return (((classIndex * Rows) + row) * Columns) + column;
    }

    /// <summary>
    /// Builds a row of numbers for each node in range. <paramref name="fill"/> gets the row with the node's class and offsets.
    /// </summary>
    public float[] Tabulate(int width, DeterministicParallel workers, Action<Span<float>, int, double, double> fill)
    {
        var rows = Rows;
        var columns = Columns;
        var reach = _reach;
        var table = new float[classes * rows * columns * width];
        workers.ForChunks(classes * rows * columns, 512, (start, end) =>
        {
            for (var node = start; node < end; node++)
            {
                var along = node / columns % rows;
                var across = (node % columns) - reach;
                if (double.Hypot(along, across) <= reach)
                {
                    fill(table.AsSpan(node * width, width), node / columns / rows, along * StepKm, across * StepKm);
                }
            }
        });
        return table;
    }
}
