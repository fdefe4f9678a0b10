using System.Buffers;
using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>Sums a quantity over a circle round every cell's centre, counting cells on the rim by their share.</summary>
internal static class CircleSum
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Compute(CellGrid cells, ReadOnlySpan<float> perCell, double radiusKm)
    {
        var reach = (int)Math.Ceiling((radiusKm / cells.CellHeightKm) - 0.5);
        var halfChordsKm = Enumerable.Range(0, reach + 1).Select(offset => MeanHalfChord(radiusKm, offset, cells.CellHeightKm)).ToArray();
        var columns = cells.Columns;
        var stride = SimdMath.Padded(cells.Columns);
        var sums = ArrayPool<double>.Shared.Rent(stride * cells.Rows);
        Array.Clear(sums);

        // A row's running total, with room on both sides for chords that run off the grid.
        var margin = stride + 1;
        var running = new double[stride + (2 * margin) + 1];
        for (var from = 0; from < cells.Rows; from++)
        {
            for (var i = 0; i < columns; i++)
            {
                running[margin + i + 1] = running[margin + i] + perCell[(from * columns) + i];
            }

            running.AsSpan(margin + columns).Fill(running[margin + columns]);
            for (var to = Math.Max(0, from - reach); to <= Math.Min(cells.Rows - 1, from + reach); to++)
            {
                var halfWidth = halfChordsKm[Math.Abs(to - from)] / cells.CellWidthKm(from, cells.RowLatitude(to));
                AddChords<SimdNative>(running, margin, Math.Min(halfWidth, columns), sums.AsSpan(to * stride, stride));
            }
        }

        var result = new float[cells.Count];
        for (var row = 0; row < cells.Rows; row++)
        {
            for (var i = 0; i < columns; i++)
            {
                result[(row * columns) + i] = (float)sums[(row * stride) + i];
            }
        }

        ArrayPool<double>.Shared.Return(sums);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddChords<T>(double[] running, int margin, double halfWidth, Span<double> sums)
        where T : struct, ISimdVector<T>
    {
        // The chord ends at the same fraction of a cell for every column.
        var whole = (int)Math.Floor(halfWidth + 0.5);
        var fraction = T.All(halfWidth + 0.5 - whole);
        for (var i = 0; i < sums.Length; i += T.Count)
        {
            var inner = T.Load(running, margin + i + whole) - T.Load(running, margin + i + 1 - whole);
            var outer = T.Load(running, margin + i + whole + 1) - T.Load(running, margin + i - whole);
            T.MultiplyAdd(fraction, outer - inner, inner + T.Load(sums, i)).Store(sums, i);
        }
    }

    /// <summary>Half the width of the rectangle that has the same area as the circle's slice through a row.</summary>
    private static double MeanHalfChord(double radius, int rowOffset, double height)
    {
        return (HalfArea((rowOffset + 0.5) * height) - HalfArea((rowOffset - 0.5) * height)) / height;

        double HalfArea(double north)
        {
            var sine = Math.Clamp(north / radius, -1, 1);
            return radius * radius * (Math.Asin(sine) + (sine * Math.Sqrt(1 - (sine * sine)))) / 2;
        }
    }
}
