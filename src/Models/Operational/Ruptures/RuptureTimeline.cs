using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>
/// One earthquake's rupture as it was estimated at each time. The estimate is renewed at fixed counts of aftershocks, so it changes
/// seldom in a busy sequence, and does not depend on the order in which they were reported.
/// </summary>
internal sealed class RuptureTimeline
{
    public const int MaxAftershocks = 200;

    private static readonly int[] Counts = [0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 64, 85, 113, 150, MaxAftershocks];

    private readonly double[] _changeDays;
    private readonly Lazy<Ellipse>[] _estimates;

    /// <summary>The events must be oldest first.</summary>
    public RuptureTimeline(Earthquake mainshock, IEnumerable<Earthquake> events, ParentProbabilityCalculator calculator)
    {
        var estimator = new RuptureEstimator(mainshock, calculator);
        var aftershocks = estimator.SelectAftershocks(events);
        var counts = Array.FindAll(Counts, count => count <= aftershocks.Count);
        _changeDays = [.. counts.Skip(1).Select(count => Trigger.ToDays(aftershocks[count - 1].Time))];
        _estimates = Array.ConvertAll(counts, count => new Lazy<Ellipse>(() => estimator.Estimate(aftershocks[..count])));
    }

    public Ellipse Latest => _estimates[^1].Value;

    /// <summary>Returns a timeline for each event that has a rupture, and null for the others. The events must be oldest first.</summary>
    public static RuptureTimeline?[] ForEach(Earthquake[] events, ParentProbabilityCalculator calculator) =>
    [
        .. events.Select((quake, i) => calculator.HasRuptures && RuptureEstimator.AppliesTo(quake)
            ? new RuptureTimeline(quake, events.Skip(i), calculator)
            : null),
    ];

    /// <summary>Returns the estimate from the aftershocks strictly before a time.</summary>
    public Ellipse At(double days) => _estimates[Arrays.CountBelow(_changeDays, days)].Value;

    /// <summary>Returns the periods between changes of the estimate. The first and the last are unbounded.</summary>
    public IEnumerable<(double FromDays, double ToDays, Ellipse Estimate)> Periods() => _estimates.Select((estimate, k) => (
        k > 0 ? _changeDays[k - 1] : double.NegativeInfinity,
        k < _changeDays.Length ? _changeDays[k] : double.PositiveInfinity,
        estimate.Value));
}
