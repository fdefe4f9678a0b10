using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>Smoothed seismicity: ñᵢ = Σ nⱼ e^(−Δ²/c²) / Σ e^(−Δ²/c²), over the cells within 3c.</summary>
/// <remarks>Frankel (1995), SRL 66, 8-21. It is equation 1 of Triyoso et al. (2020).</remarks>
internal static class FrankelSmoothing
{
    public static readonly double[] UsualDistancesKm = [25, 50, 150];

    /// <summary>Returns the mean over several correlation distances c, each scaled to keep the total.</summary>
    public static double[] Smooth(CellGrid cells, double[] counts, IReadOnlyList<double> distancesKm)
    {
        var mean = new double[cells.Count];
        var total = counts.Sum();
        foreach (var smooth in distancesKm.Where(_ => total > 0).Select(distanceKm => Smooth(cells, counts, distanceKm)))
        {
            var scale = total / smooth.Sum() / distancesKm.Count;
            for (var i = 0; i < mean.Length; i++)
            {
                mean[i] += scale * smooth[i];
            }
        }

        return mean;
    }

    private static double[] Smooth(CellGrid cells, double[] counts, double distanceKm)
    {
        var smooth = new double[cells.Count];
        var reach = (int)(3 * distanceKm / cells.CellHeightKm);
        for (var row = 0; row < cells.Rows; row++)
        {
            var sums = smooth.AsSpan(row * cells.Columns, cells.Columns);
            var weights = new double[cells.Columns];
            for (var from = Math.Max(0, row - reach); from <= Math.Min(cells.Rows - 1, row + reach); from++)
            {
                var kernel = RowKernel(cells, row, from, distanceKm);
                var source = counts.AsSpan(from * cells.Columns, cells.Columns);
                for (var column = 0; column < cells.Columns; column++)
                {
                    var end = Math.Min(cells.Columns, column + kernel.Length);
                    for (var to = Math.Max(0, column - kernel.Length + 1); source[column] > 0 && to < end; to++)
                    {
                        sums[to] += source[column] * kernel[Math.Abs(to - column)];
                    }
                }

                AddWeights(kernel, weights);
            }

            for (var column = 0; column < cells.Columns; column++)
            {
                sums[column] /= weights[column];
            }
        }

        return smooth;
    }

    /// <summary>Returns the weights of another row's cells, by how many columns away they are.</summary>
    private static double[] RowKernel(CellGrid cells, int row, int from, double distanceKm)
    {
        var north = (row - from) * cells.CellHeightKm / distanceKm;
        var width = cells.CellWidthKm(from, cells.RowLatitude(row)) / distanceKm;
        var reach = (int)Math.Min(cells.Columns - 1, Math.Sqrt(Math.Max(0, 9 - (north * north))) / width);
        return [.. Enumerable.Range(0, reach + 1).Select(k => Math.Exp(-(north * north) - (k * width * k * width)))];
    }

    private static void AddWeights(double[] kernel, double[] weights)
    {
        var upTo = new double[kernel.Length];
        for (var k = 1; k < kernel.Length; k++)
        {
            upTo[k] = upTo[k - 1] + kernel[k];
        }

        for (var column = 0; column < weights.Length; column++)
        {
            var west = upTo[Math.Min(column, kernel.Length - 1)];
            var east = upTo[Math.Min(weights.Length - 1 - column, kernel.Length - 1)];
            weights[column] += kernel[0] + west + east;
        }
    }
}
