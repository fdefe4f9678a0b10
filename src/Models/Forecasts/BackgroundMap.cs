using System.Collections.Immutable;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational.Fitting;
using MathNet.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// The background rate μ u as the mean over each cell, per day and km². Rates are held as logarithmic levels above a floor,
/// exactly as they are stored, so a model forecasts the same before and after a restart. Outside the grid the floor applies.
/// </summary>
public sealed record BackgroundMap(CellGrid Cells, double FloorPerDayPerKm2, ImmutableArray<ushort> Levels)
{
    private const double LevelsPerNat = 1024;

    // Gaussian kernels are zero a few bandwidths away, but no place is safe from earthquakes.
    private const double UniformShare = 0.01;
    private const double MarginKm = 150;

    public double RateAt(GeoPoint point) => FloorPerDayPerKm2 * (Cells.IndexOf(point) is { } i ? Math.Exp(Levels[i] / LevelsPerNat) : 1);

    internal BackgroundMap Times(double factor) => this with { FloorPerDayPerKm2 = FloorPerDayPerKm2 * factor };

    internal static BackgroundMap Uniform(double ratePerDayPerKm2) => new(new CellGrid(1, 0, 0, 1, 1), ratePerDayPerKm2, [0]);

    internal static BackgroundMap From(EtasFit fit, int cellsPerDegree) =>
        From(fit.Data, fit.Smoothing!, fit.KernelWeights, cellsPerDegree, fit.Trend);

    internal static BackgroundMap From(EtasData data, KernelWidths widths, double[] weights, int cellsPerDegree, TrendRate? trend = null)
    {
        var cells = CellGrid.Covering(data.Region.Bounds.Expand(MarginKm), cellsPerDegree);
        var floor = UniformShare * Arrays.Dot(weights, widths.MassInRegion) / data.ObservedDays / new RegionGrid(data.Region, 0).AreaKm2;
        return FromRates(floor, cells, Smooth(data, widths, cells, j => (1 - UniformShare) * weights[j]), trend);
    }

    /// <summary>Builds the operational model's map from its kernels, which never decay, and its trend, over a uniform floor.</summary>
    internal static BackgroundMap From(Region region, OperationalEstimate fit, int cellsPerDegree, DeterministicParallel workers)
    {
        var cells = CellGrid.Covering(region.Bounds.Expand(MarginKm), cellsPerDegree);
        var rows = workers.Map<double[]>(cells.Rows, 8, () =>
        {
            var means = new CellKernel(cells);
            return row =>
            {
                var sum = new double[cells.Columns];
                foreach (var kernel in fit.Kernels)
                {
                    Arrays.AddScaled(sum, kernel.Omori.K, means.Row(row, kernel.Place, kernel.Spatial));
                }

                return sum;
            };
        });
        return FromRates(fit.FloorPerDayPerKm2, cells, [.. rows.SelectMany(row => row)], fit.Trend);
    }

    /// <summary>Sums the targets' weighted Gaussian kernels, averaged over each cell, per day and km².</summary>
    internal static double[] Smooth(EtasData data, KernelWidths widths, CellGrid cells, Func<int, double> weight)
    {
        var rates = new double[cells.Count];
        var across = new double[cells.Columns];
        var along = new double[cells.Rows];
        var areas = Enumerable.Range(0, cells.Rows).Select(cells.CellAreaKm2).ToArray();
        var days = data.ObservedDays;
        for (var j = 0; j < data.Targets.Count; j++)
        {
            var place = data.Targets[j].Epicentre;
            var heightInCells = widths.BandwidthsKm[j] / cells.CellHeightKm;
            var widthInCells = heightInCells / Math.Max(1e-3, GeoPoint.Cos(place.Latitude));
            var (west, east) = NormalShares(cells.ColumnPosition(place.Longitude), widthInCells, across);
            var (south, north) = NormalShares(cells.RowPosition(place.Latitude), heightInCells, along);
            var perDay = weight(j) / days;
            for (var row = south; row < north; row++)
            {
                var factor = perDay * along[row] / areas[row];
                for (var column = west; column < east; column++)
                {
                    rates[(row * cells.Columns) + column] += factor * across[column];
                }
            }
        }

        return rates;
    }

    private static BackgroundMap FromRates(double floor, CellGrid cells, double[] rates, TrendRate? trend)
    {
        trend?.AddTo(rates, cells);
        var levels = rates.Select(rate => ushort.CreateSaturating(Math.Round(LevelsPerNat * Math.Log(1 + (rate / floor)))));
        return new BackgroundMap(cells, floor, [.. levels]);
    }

    /// <summary>Writes a normal distribution's share of each unit interval, and returns the range that it wrote.</summary>
    private static (int Start, int End) NormalShares(double mean, double deviation, double[] shares)
    {
        var start = (int)Math.Clamp(mean - (6 * deviation), 0, shares.Length);
        var end = (int)Math.Clamp(mean + (6 * deviation) + 1, 0, shares.Length);
        var below = SpecialFunctions.Erf((start - mean) / deviation / Constants.Sqrt2);
        for (var i = start; i < end; i++)
        {
            var upTo = SpecialFunctions.Erf((i + 1 - mean) / deviation / Constants.Sqrt2);
            shares[i] = (upTo - below) / 2;
            below = upTo;
        }

        return (start, end);
    }
}
