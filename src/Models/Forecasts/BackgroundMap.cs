using System.Collections.Immutable;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using MathNet.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// The background rate μ u as the mean over each cell, per day and km². Rates are held as logarithmic levels above a floor,
/// exactly as they are stored, so a model forecasts the same before and after a restart. Outside the grid the floor applies.
/// </summary>
public sealed record BackgroundMap(CellGrid Cells, double FloorPerDayPerKm2, ImmutableArray<ushort> Levels)
{
    private const double LevelsPerNat = 1024;

    // Gaussian kernels give exactly nothing a few bandwidths away, but no place is safe from earthquakes.
    private const double UniformShare = 0.01;
    private const double MarginKm = 150;

    public double RateAt(GeoPoint point) => FloorPerDayPerKm2 * (Cells.IndexOf(point) is { } i ? Math.Exp(Levels[i] / LevelsPerNat) : 1);

    internal static BackgroundMap Uniform(double ratePerDayPerKm2) => new(new CellGrid(1, 0, 0, 1, 1), ratePerDayPerKm2, [0]);

    internal static BackgroundMap From(EtasFit fit, int cellsPerDegree)
    {
        var cells = CellGrid.Covering(fit.Data.Region.Bounds.Expand(MarginKm), cellsPerDegree);
        var floor = UniformShare * fit.BackgroundProbabilities.Sum() / fit.Data.ObservedDays / new RegionGrid(fit.Data.Region, 0).AreaKm2;
        var rates = Smooth(fit, cells, j => fit.Parameters.Mu * fit.BackgroundProbabilities[j]);
        var levels = rates.Select(rate => ushort.CreateSaturating(Math.Round(LevelsPerNat * Math.Log(1 + ((1 - UniformShare) * rate / floor)))));
        return new BackgroundMap(cells, floor, [.. levels]);
    }

    /// <summary>The targets' Gaussian kernels, weighted, averaged over each cell, per day and km².</summary>
    internal static double[] Smooth(EtasFit fit, CellGrid cells, Func<int, double> weight)
    {
        var rates = new double[cells.Count];
        var (across, along) = (new double[cells.Columns], new double[cells.Rows]);
        var areas = Enumerable.Range(0, cells.Rows).Select(cells.CellAreaKm2).ToArray();
        var days = fit.Data.ObservedDays;
        for (var j = 0; j < fit.Data.Targets.Count; j++)
        {
            var place = fit.Data.Targets[j].Epicentre;
            var heightInCells = fit.Smoothing!.BandwidthsKm[j] / cells.CellHeightKm;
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

    /// <summary>A normal distribution's share in each unit interval, over the range returned.</summary>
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
