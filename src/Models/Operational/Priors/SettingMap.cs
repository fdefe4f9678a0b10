using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Operational;

/// <summary>
/// Maps how productive earthquakes are in each part of the world, from the first week after each mainshock. It needs no map of tectonic
/// settings: ridges and transforms come out low, and most subduction zones high.
/// </summary>
/// <remarks>It computes equation 1 of docs/methods/priors.md.</remarks>
internal sealed class SettingMap
{
    private const double MinMainshockMagnitude = 5.5;
    private const double CountedDays = 7;
    private const double MinRadiusKm = 40;
    private const double BandwidthKm = 300;

    // A sequence counts by its expected size only up to about this, since large ones vary as much as small ones.
    private const double Saturation = 2;

    // One swarm must not colour a whole region.
    private const double MaxContribution = 3;
    private const double PriorWeight = 1;
    private const double HeldOutDays = 60;

    private readonly (DateTimeOffset Time, SpacePoint Point, double Observed, double Expected)[] _sequences;
    private readonly (double Observed, double Expected)[] _sums;

    /// <summary>The events must be oldest first.</summary>
    public SettingMap(Earthquake[] events, DeterministicParallel workers)
    {
        var counted = Array.FindAll(events, quake => quake.Magnitude >= WorldPriors.Threshold - 1e-6);
        var mainshocks = Mainshocks.Select(counted, MinMainshockMagnitude).FindAll(x => x.Time.AddDays(CountedDays) <= counted[^1].Time);
        var observed = mainshocks.ConvertAll(mainshock => CountAftershocks(mainshock, counted));
        var expected = Regress(mainshocks, observed);
        _sequences = [.. mainshocks.Select((quake, i) => (
            quake.Time,
            SpacePoint.From(quake.Epicentre),
            Math.Min(MaxContribution, observed[i] / (Saturation + expected[i])),
            expected[i] / (Saturation + expected[i])))];
        _sums = workers.Map<(double, double)>(WorldGrid.Cells.Count, 1024, () => cell => Sum(cell, 0, _sequences.Length));
    }

    public WorldGrid ToGrid() => WorldGrid.From(_sums.Select(sum => LogRatio(sum.Observed, sum.Expected)), step: 0.05);

    /// <summary>Returns the map's value without the sequences of the weeks round an earthquake, among which is its own.</summary>
    public double HeldOut(Earthquake quake)
    {
        var cell = WorldGrid.Cells.IndexOf(quake.Epicentre) ?? 0;
        var start = Array.FindLastIndex(_sequences, x => (quake.Time - x.Time).TotalDays > HeldOutDays) + 1;
        var end = Array.FindIndex(_sequences, start, x => (x.Time - quake.Time).TotalDays > HeldOutDays);
        var own = Sum(cell, start, end < 0 ? _sequences.Length : end);
        return LogRatio(_sums[cell].Observed - own.Observed, _sums[cell].Expected - own.Expected);
    }

    private static double LogRatio(double observed, double expected) => Math.Log((PriorWeight + observed) / (PriorWeight + expected));

    private static double CountAftershocks(Earthquake mainshock, Earthquake[] events)
    {
        var radiusKm = Math.Max(MinRadiusKm, Mainshocks.ZoneRadiusKm(mainshock.Magnitude));
        return events.Skip(Array.BinarySearch(events, mainshock, Earthquake.ByTime) + 1)
            .TakeWhile(quake => (quake.Time - mainshock.Time).TotalDays <= CountedDays)
            .Count(quake => quake.Epicentre.DistanceKm(mainshock.Epicentre) <= radiusKm);
    }

    /// <summary>Returns the counts that magnitude and depth explain, by Fisher scoring of a geometric regression with a log link.</summary>
    private static double[] Regress(List<Earthquake> mainshocks, List<double> observed)
    {
        var terms = RegressionTerm.All
            .Where(term => term.Parameter == KernelParameter.Productivity)
            .Where(term => term.Covariate is not (EventCovariate.LogRateRatio or EventCovariate.Small or EventCovariate.Setting))
            .ToList();
        var design = CreateMatrix.Dense(
            mainshocks.Count, terms.Count, (i, a) => terms[a].ValueFor(new(mainshocks[i], [], 0), MinMainshockMagnitude));
        var counts = CreateVector.DenseOfEnumerable(observed);
        var coefficients = CreateVector.Dense<double>(terms.Count);
        var ridge = CreateMatrix.DenseIdentity<double>(terms.Count) * 0.01;
        for (var iteration = 0; iteration < 100; iteration++)
        {
            var means = (design * coefficients).PointwiseExp();
            var weighted = design.MapIndexed((i, _, value) => value * means[i] / (1 + means[i]));
            var score = design.TransposeThisAndMultiply((counts - means).PointwiseDivide(means + 1));
            var step = (design.TransposeThisAndMultiply(weighted) + ridge).Solve(score);
            coefficients += step / Math.Max(1, 2 * step.AbsoluteMaximum());
        }

        return [.. (design * coefficients).PointwiseExp()];
    }

    private (double Observed, double Expected) Sum(int cell, int start, int end)
    {
        var centre = SpacePoint.From(WorldGrid.Cells.Centre(cell));
        var observed = 0.0;
        var expected = 0.0;
        foreach (var sequence in _sequences.AsSpan(start..end))
        {
            var spaceBase = 1 + (centre.SquaredDistanceKm2(sequence.Point) / (BandwidthKm * BandwidthKm));
            var weight = 1 / (spaceBase * Math.Sqrt(spaceBase));
            observed += weight * sequence.Observed;
            expected += weight * sequence.Expected;
        }

        return (observed, expected);
    }
}
