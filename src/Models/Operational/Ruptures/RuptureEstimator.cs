using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>
/// Estimates where a large earthquake's aftershocks will fall, as an ellipse. It starts from the size that the magnitude implies and from
/// the local strike, and each aftershock then moves and turns it.
/// </summary>
/// <remarks>See "Ruptures" in docs/methods/operational.md. The constants fit the world's sequences of 2005 to 2013.</remarks>
internal sealed class RuptureEstimator
{
    /// <summary>A smaller rupture is about as long as the error of a location.</summary>
    private const double MinMagnitude = 6;

    /// <summary>Later aftershocks do not change the estimate.</summary>
    public const double LearningDays = 7;

    private const double SpatialQ = 2.3;
    private const double DegreesOfFreedom = 2 * (SpatialQ - 1);

    // The prior's shape counts as this many aftershocks, and the epicentre as this many.
    private const double ShapeWeight = 7;
    private const double EpicentreWeight = 2;

    // The grid cannot resolve a narrower kernel, and the first locations are seldom better.
    private const double MinErrorKm2 = 9;
    private const double MaxErrorKm2 = 100;
    private const double MaxDepthDifferenceKm = 80;

    private readonly Earthquake _mainshock;
    private readonly Ellipse _prior;
    private readonly double _errorKm2;
    private readonly double _reachKm;

    public RuptureEstimator(Earthquake mainshock, ParentProbabilityCalculator calculator)
    {
        _mainshock = mainshock;
        _errorKm2 = Math.Clamp(calculator.UnitKm2 / 2, MinErrorKm2, MaxErrorKm2);

        // A rupture may run one way from its epicentre, and may be twice as long as is usual.
        _reachKm = (2 * Math.Pow(10, (0.6 * mainshock.Magnitude) - 2.5)) + 60;
        var along = Math.Pow(32 * Math.Exp(1.2 * (mainshock.Magnitude - 7.5)), 2);
        var across = Math.Min(along, Math.Pow(17 * Math.Exp(0.7 * (mainshock.Magnitude - 7.5)), 2));
        var (strikeDegrees, certainty) = calculator.Priors.StrikeAt(mainshock.Epicentre);
        var shift = (1 - certainty) * (along - across) / 2;
        _prior = Ellipse.FromAxes(mainshock.Epicentre, Math.Sqrt(along - shift), Math.Sqrt(across + shift), strikeDegrees)
            .Widen(1, _errorKm2);
    }

    public static bool AppliesTo(Earthquake quake) => quake.Magnitude >= MinMagnitude - 1e-6 || quake.GivenRupture is not null;

    /// <summary>Spreads a trigger over an estimate, as a Student's t distribution with that scale matrix.</summary>
    public static Trigger Spread(Trigger trigger, Ellipse rupture) =>
        trigger with { Place = rupture.Centre, Spatial = SpatialKernel.FromEllipse(rupture.Widen(DegreesOfFreedom), SpatialQ) };

    /// <summary>Selects the aftershocks that it learns from. The events must be oldest first, and may start earlier.</summary>
    public List<Earthquake> SelectAftershocks(IEnumerable<Earthquake> events) =>
    [
        .. events.SkipWhile(quake => quake.Time <= _mainshock.Time)
            .TakeWhile(quake => (quake.Time - _mainshock.Time).TotalDays <= LearningDays)
            .Where(quake => quake.Epicentre.DistanceKm(_mainshock.Epicentre) <= _reachKm)
            .Where(quake => !(Math.Abs((quake.DepthKm - _mainshock.DepthKm) ?? 0) > MaxDepthDifferenceKm))
            .Take(RuptureTimeline.MaxAftershocks),
    ];

    /// <summary>Iterates the weighted mean and covariance of a t distribution, with the prior added to both.</summary>
    public Ellipse Estimate(IReadOnlyList<Earthquake> aftershocks)
    {
        const int Iterations = 4;
        if (_mainshock.GivenRupture is { } given)
        {
            return given.Widen(1, _errorKm2);
        }

        var estimate = _prior.Widen(1 + (1 / EpicentreWeight));
        for (var iteration = 0; iteration < Iterations && aftershocks.Count > 0; iteration++)
        {
            estimate = Improve(estimate, aftershocks);
        }

        // The aftershocks of a dense network can lie on a line that is thinner than a cell.
        return estimate.Widen(1, Math.Max(0, MinErrorKm2 - (estimate.SemiMinorKm * estimate.SemiMinorKm)));
    }

    private Ellipse Improve(Ellipse estimate, IReadOnlyList<Earthquake> aftershocks)
    {
        var points = aftershocks.Select(quake => estimate.Centre.OffsetOf(quake.Epicentre))
            .Select(offset => (Offset: offset, Weight: (DegreesOfFreedom + 2) / (DegreesOfFreedom + estimate.SquaredDistance(offset))))
            .Append((Offset: estimate.Centre.OffsetOf(_mainshock.Epicentre), Weight: EpicentreWeight))
            .ToList();
        var total = points.Sum(x => x.Weight);
        var east = points.Sum(x => x.Weight * x.Offset.X) / total;
        var north = points.Sum(x => x.Weight * x.Offset.Y) / total;
        var sums = new Ellipse(
            estimate.Centre.AtOffset(new PlanePoint(east, north)),
            (ShapeWeight * _prior.EastKm2) + points.Sum(x => x.Weight * (x.Offset.X - east) * (x.Offset.X - east)),
            (ShapeWeight * _prior.NorthKm2) + points.Sum(x => x.Weight * (x.Offset.Y - north) * (x.Offset.Y - north)),
            (ShapeWeight * _prior.CrossKm2) + points.Sum(x => x.Weight * (x.Offset.X - east) * (x.Offset.Y - north)));

        // The second factor allows for the error of the centre.
        return sums.Widen(1 / (ShapeWeight + aftershocks.Count) * (1 + (1 / (EpicentreWeight + aftershocks.Count))));
    }
}
