using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Evaluation;

/// <summary>
/// Of the half-degree squares and days that were given a chance in some range, the mean chance and the share with an event.
/// </summary>
public sealed record ReliabilityBin(double From, double To, long Forecasts, double MeanChance, double ObservedShare);

/// <summary>Alarms over a share of space and time miss a share of the events.</summary>
public sealed record MolchanPoint(double AlarmShare, double MissedShare);

/// <summary>Adds up what the tests need of each day's map, so that no map has to be kept.</summary>
internal sealed class SpatialTestAccumulator(RegionGrid grid)
{
    private const int CellsPerSquare = 5;
    private const int LevelsPerNat = 8;
    private const int Levels = 80 * LevelsPerNat;

    private static readonly double[] ChanceEdges = [0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.6, 1];

    private readonly (long Forecasts, double Chance, long Hits)[] _bins = new (long, double, long)[ChanceEdges.Length - 1];
    private readonly double[] _areaByLevel = new double[Levels];
    private readonly int[] _eventsByLevel = new int[Levels];
    private double _spatialExcess;
    private double _spatialVariance;

    /// <summary>The logarithm of the count expected in each event's cell and day.</summary>
    public List<double> LogCounts { get; } = [];

    public double Expected { get; private set; }

    /// <summary>
    /// The share of catalogues, drawn from each day's map with that day's number of events, whose likelihood is at most the observed.
    /// The sum over events is normal, so it needs no simulation.
    /// </summary>
    public double SpatialQuantile => _spatialVariance > 0 ? Normal.CDF(0, Math.Sqrt(_spatialVariance), _spatialExcess) : 0.5;

    public IReadOnlyList<ReliabilityBin> Reliability =>
    [
        .. _bins.Select((x, k) => new ReliabilityBin(
                ChanceEdges[k], ChanceEdges[k + 1], x.Forecasts, x.Chance / x.Forecasts, (double)x.Hits / x.Forecasts))
            .Where(bin => bin.Forecasts > 0),
    ];

    /// <summary>From no alarms to alarms everywhere, lowering the threshold of rate.</summary>
    public IEnumerable<MolchanPoint> Molchan()
    {
        var allArea = _areaByLevel.Sum();
        var allEvents = Math.Max(1, _eventsByLevel.Sum());
        var area = 0.0;
        var caught = 0.0;
        yield return new MolchanPoint(0, 1);
        foreach (var level in Enumerable.Range(0, Levels).Reverse().Where(level => _areaByLevel[level] > 0))
        {
            area += _areaByLevel[level];
            caught += _eventsByLevel[level];
            yield return new MolchanPoint(area / allArea, 1 - (caught / allEvents));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RegionForecast forecast, Earthquake[] events)
    {
        var cells = grid.Cells;
        var squares = new double[Square(cells.Count - 1) + 1];
        double total = 0, first = 0, second = 0;
        for (var row = 0; row < cells.Rows; row++)
        {
            var areaKm2 = cells.CellAreaKm2(row);
            for (var i = row * cells.Columns; i < (row + 1) * cells.Columns; i++)
            {
                if (grid.Shares[i] > 0)
                {
                    var count = forecast.Counts[i] * (double)grid.Shares[i];
                    var log = MathF.Log(forecast.Counts[i]);
                    total = total + count;
                    first = first + (count * log);
                    second = second + (count * log * log);
                    squares[Square(i)] += forecast.DirectCounts[i] * grid.Shares[i];
                    _areaByLevel[Level(log)] += areaKm2 * grid.Shares[i];
                }
            }
        }

        int[] struck = [.. events.Select(quake => cells.IndexOf(quake.Epicentre)).OfType<int>()];
        foreach (var log in struck.Select(i => MathF.Log(forecast.Counts[i])))
        {
            LogCounts.Add(log);
            _eventsByLevel[Level(log)]++;
            _spatialExcess += log - (first / total);
            _spatialVariance += (second / total) - (first * first / total / total);
        }

        Expected += total;
        AddChances(squares, [.. struck.Select(Square)]);
    }

    private static int Level(double logCount) => Math.Clamp((int)((logCount + 60) * LevelsPerNat), 0, Levels - 1);

    private int Square(int cell)
    {
        var (row, column) = Math.DivRem(cell, grid.Cells.Columns);
        return (row / CellsPerSquare * ((grid.Cells.Columns / CellsPerSquare) + 1)) + (column / CellsPerSquare);
    }

    private void AddChances(double[] squares, HashSet<int> struck)
    {
        for (var square = 0; square < squares.Length; square++)
        {
            if (RegionForecast.Chance(squares[square]) is > 0 and var chance)
            {
                ref var bin = ref _bins[Numerics.Arrays.CountBelow(ChanceEdges, chance) - 1];
                bin = (bin.Forecasts + 1, bin.Chance + chance, bin.Hits + (struck.Contains(square) ? 1 : 0));
            }
        }
    }
}
