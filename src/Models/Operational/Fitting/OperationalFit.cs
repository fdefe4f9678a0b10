using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>
/// The operational model at the mode of its posterior. It starts from a classic fit, which also shares out the aftershocks.
/// </summary>
public sealed class OperationalFit
{
    // More events would sharpen nothing that matters, and the fit's preparation grows with their square.
    private const int MostTargets = 20_000;

    private static readonly int[] Neighbours = [3, 20];

    private readonly EtasFit _classic;
    private readonly DeterministicParallel _workers;
    private readonly PosteriorPoint _mode;

    private OperationalFit(EtasFit classic, Earthquake[] sources, double leastMagnitude, DeterministicParallel workers)
    {
        _classic = classic;
        _workers = workers;
        var data = Latest(classic.Data);
        var all = classic.BackgroundProbabilities;
        var quietRate = Math.Exp(classic.Background.Rates.Zip(all, (rate, x) => x * Math.Log(rate)).Sum() / all.Sum());
        var tracer = new ParentProbabilityCalculator(classic.Parameters, data.Range, quietRate);
        var triggers = new TriggerLikelihood(data, sources, tracer, workers);
        var areaKm2 = new RegionGrid(data.Region, 0).AreaKm2;

        // Which events are background is first the classic model's opinion, then this one's. A third round changes nothing.
        var (_, first) = Prepare([.. all.TakeLast(data.Targets.Count)]);
        var (rough, _) = first.Maximise([.. first.Priors.Select(prior => prior.Mean)], tolerance: 3);
        var (maps, posterior) = Prepare(rough.BackgroundProbabilities);
        (_mode, Converged) = posterior.Maximise(rough.Theta, tolerance: 0.1);

        var rates = posterior.MapRates(_mode.Theta);
        var covariance = _mode.Information.Inverse();
        BackgroundPerDay = rates.Sum();
        FloorPerDayPerKm2 = rates[0] / areaKm2;
        Kernels = [.. maps.SelectMany((map, b) => map.Giving(rates[b + 1]))];
        var terms = RegressionTerm.All.Index()
            .ToDictionary(x => x.Item.Name, x => new Estimate(_mode.Theta[x.Index], Math.Sqrt(covariance[x.Index, x.Index])));
        Model = new OperationalModel(terms, quietRate, leastMagnitude, triggers.Offspring(_mode.Theta[..RegressionTerm.All.Count]));

        (BackgroundKernels[], Posterior) Prepare(IReadOnlyList<double> background)
        {
            var kernels = Array.ConvertAll(Neighbours, k => new BackgroundKernels(data, background, k, tracer.UnitKm2 / 2, workers));
            double[] even = [.. background.Select(_ => 1 / areaKm2)];
            return (kernels, new Posterior(data, triggers, [even, .. kernels.Select(map => map.AtTargets)]));
        }
    }

    public OperationalModel Model { get; }

    public bool Converged { get; }

    /// <summary>Each event is left out of its own background, so this does not compare with the classic model's.</summary>
    public double LogLikelihood => _mode.LogLikelihood;

    public double Aic => (2 * _mode.Theta.Length) - (2 * LogLikelihood);

    /// <summary>In the region, at the level of the last quarter of the period.</summary>
    public double BackgroundPerDay { get; }

    internal double FloorPerDayPerKm2 { get; }

    internal Trigger[] Kernels { get; }

    /// <param name="classic">A fit to the region's own events.</param>
    /// <param name="surroundings">Any events. Those that are near enough, large enough and early enough trigger.</param>
    /// <param name="threads">The result does not depend on it.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static OperationalFit Of(EtasFit classic, IEnumerable<Earthquake> surroundings, int threads, CancellationToken cancellation)
    {
        var data = classic.Data;
        var bounds = RegionForecaster.TriggerBounds(data.Region.Bounds);
        var range = OperationalModel.TriggerRange(data.Range);
        var near = surroundings
            .Where(quake => quake.Time < data.Periods[^1].To && range.Includes(quake) && bounds.Contains(quake.Epicentre))
            .Union(data.Sources)
            .Order(Earthquake.ByTime)
            .ToArray();

        // A few strays under a catalogue's cut-off do not show what all events of their size would do.
        var least = Math.Min(data.Range.MinMagnitude, near.Select(quake => quake.Magnitude).Order().ElementAt(near.Length / 50));
        var sources = Array.FindAll(near, (range with { MinMagnitude = least }).Includes);
        return new OperationalFit(classic, sources, least, new DeterministicParallel(threads, cancellation));
    }

    public RegionModel ToModel(int cellsPerDegree = CellGrid.ForecastCellsPerDegree) => RegionModel.From(_classic, cellsPerDegree) with
    {
        Operational = Model,
        Background = BackgroundMap.From(_classic.Data.Region, Kernels, FloorPerDayPerKm2, cellsPerDegree, _workers),
        LongTermFactor = _classic.Data.Targets.Count / _classic.Data.ObservedDays / BackgroundPerDay,
    };

    private static EtasData Latest(EtasData data)
    {
        var from = data.Targets.Count > MostTargets ? data.Targets[^MostTargets].Time : data.Periods[0].From;
        var periods = data.Periods
            .Where(period => period.To > from)
            .Select(period => period.From < from ? period with { From = from } : period);
        return new EtasData(data.Region, data.Range, periods, data.Sources);
    }
}
