using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Evaluation;

/// <summary>Accumulates what the spatial tests need from each day's map, so that no map has to be kept.</summary>
internal sealed class SpatialTestAccumulator(RegionGrid grid)
{
    private const int CellsPerSquare = 5;
    private const int LevelsPerNat = 8;
    private const int Levels = 80 * LevelsPerNat;

    private static readonly double[] ProbabilityEdges = [0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.6, 1];

    private readonly (long Forecasts, double Probability, long Hits)[] _bins = new (long, double, long)[ProbabilityEdges.Length - 1];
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
                ProbabilityEdges[k], ProbabilityEdges[k + 1], x.Forecasts, x.Probability / x.Forecasts, (double)x.Hits / x.Forecasts))
            .Where(bin => bin.Forecasts > 0),
    ];

    /// <summary>Returns the curve from no alarms to alarms everywhere, by lowering the threshold of rate.</summary>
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
        var total = 0.0;
        var firstMoment = 0.0;
        var secondMoment = 0.0;
        for (var row = 0; row < cells.Rows; row++)
        {
            var areaKm2 = cells.CellAreaKm2(row);
            for (var i = row * cells.Columns; i < (row + 1) * cells.Columns; i++)
            {
                if (grid.Shares[i] > 0)
                {
                    var count = forecast.Counts[i] * (double)grid.Shares[i];
                    var log = MathF.Log(forecast.Counts[i]);
                    total += count;
                    firstMoment += count * log;
                    secondMoment += count * log * log;
                    squares[Square(i)] += forecast.DirectCounts[i] * grid.Shares[i];
                    _areaByLevel[Level(log)] += areaKm2 * grid.Shares[i];
                }
            }
        }

        int[] withEvents = [.. events.Select(quake => cells.IndexOf(quake.Epicentre)).OfType<int>()];
        foreach (var log in withEvents.Select(i => MathF.Log(forecast.Counts[i])))
        {
            LogCounts.Add(log);
            _eventsByLevel[Level(log)]++;
            _spatialExcess += log - (firstMoment / total);
            _spatialVariance += (secondMoment / total) - (firstMoment * firstMoment / total / total);
        }

        Expected += total;
        AddProbabilities(squares, [.. withEvents.Select(Square)]);
    }

    private static int Level(double logCount) => Math.Clamp((int)((logCount + 60) * LevelsPerNat), 0, Levels - 1);

    private int Square(int cell)
    {
        var (row, column) = Math.DivRem(cell, grid.Cells.Columns);
        return (row / CellsPerSquare * ((grid.Cells.Columns / CellsPerSquare) + 1)) + (column / CellsPerSquare);
    }

    private void AddProbabilities(double[] squares, HashSet<int> withEvents)
    {
        for (var square = 0; square < squares.Length; square++)
        {
            var probability = RegionForecast.Chance(squares[square]);
            if (probability > 0)
            {
                ref var bin = ref _bins[Arrays.CountBelow(ProbabilityEdges, probability) - 1];
                bin.Forecasts++;
                bin.Probability += probability;
                bin.Hits += withEvents.Contains(square) ? 1 : 0;
            }
        }
    }
}
