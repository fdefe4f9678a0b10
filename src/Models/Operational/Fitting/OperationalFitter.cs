using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;
using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Operational.Fitting;

/// <summary>Fits the operational model. It starts from a classic fit, which also gives each event's parent probabilities.</summary>
/// <remarks>docs/methods/operational.md has the equations.</remarks>
internal static class OperationalFitter
{
    // More events would hardly sharpen the estimates, and the fit's preparation grows with their square.
    private const int MaxTargets = 20_000;

    // An earthquake far below the depth limit has hardly any aftershocks above it.
    private const double MinShareInRange = 0.01;

    // Each of the two background maps takes its kernels' widths from the distance to this neighbour.
    private static readonly int[] Neighbours = [3, 20];

    public static OperationalEstimate Fit(
        EtasFit classic, IEnumerable<Earthquake> events, WorldPriors priors, DeterministicParallel workers, ClusterBackground? trend = null)
    {
        var (sources, minMagnitude) = SelectSources(classic.Data, events);
        var data = LatestTargets(classic.Data);
        var all = classic.BackgroundProbabilities;
        var quietRate = Math.Exp(classic.Background.Rates.Zip(all, (rate, x) => x * Math.Log(rate)).Sum() / all.Sum());
        var traits = CatalogTraitsEstimator.Estimate(sources, data.Range, priors.IncompleteDays);
        var calculator = new ParentProbabilityCalculator(classic.Parameters, data.Range, quietRate) { Traits = traits, Priors = priors };
        var triggering = Array.FindAll(sources, quake => calculator.ShareInRange(quake) >= MinShareInRange);
        var triggers = new TriggerLikelihood(data, triggering, calculator, workers);
        var prior = priors.For(data.Range.MinMagnitude);
        var areaKm2 = new RegionGrid(data.Region, 0).AreaKm2;

        // The background probabilities come first from the classic model, and then from this one. A third round changes nothing.
        var (_, first) = Prepare([.. all.TakeLast(data.Targets.Count)]);
        var (rough, _) = first.Maximize([.. first.PriorMean], tolerance: 3);
        var (maps, posterior) = Prepare(rough.BackgroundProbabilities);
        var (mode, converged) = posterior.Maximize(rough.Theta, tolerance: 0.1);

        var covariance = mode.Information.Inverse();
        var terms = RegressionTerm.All.Index()
            .ToDictionary(x => x.Item.Name, x => new Estimate(mode.Theta[x.Index], Math.Sqrt(covariance[x.Index, x.Index])));
        var count = RegressionTerm.All.Count;
        var model = new OperationalModel(terms, quietRate, minMagnitude, triggers.Offspring(mode.Theta[..count]))
        {
            Traits = traits,
            Priors = priors,
        };
        var rates = posterior.MapRates(mode.Theta);
        Trigger[] kernels = [.. maps.SelectMany((map, b) => map.ScaledTo(rates[b + 1]))];
        return new OperationalEstimate(model, mode, converged, posterior.LevelAtEnd(mode), rates[0] / areaKm2, kernels)
        {
            Trend = trend is null ? null : new TrendRate(trend.Density, rates[^1], rates[^1] / rates.Sum()),
            Coefficients = new NormalPrior(CreateVector.Dense(mode.Theta[..count]), covariance.SubMatrix(0, count, 0, count)),
            LogPosteriorOf = coefficients => posterior.Evaluate([.. coefficients, .. mode.Theta[count..]]).Value,
        };

        (BackgroundKernels[], Posterior) Prepare(IReadOnlyList<double> background)
        {
            var smoothed = Array.ConvertAll(Neighbours, k => new BackgroundKernels(data, background, k, calculator.UnitKm2 / 2, workers));
            double[] uniform = [.. background.Select(_ => 1 / areaKm2)];
            double[][] geological = trend is null ? [] : [trend.HeldOutAtTargets[^data.Targets.Count..]];
            return (smoothed, new Posterior(data, triggers, prior, [uniform, .. smoothed.Select(map => map.AtTargets), .. geological]));
        }
    }

    /// <summary>Returns the events that are near, large and early enough to trigger, and the lowest magnitude that does.</summary>
    private static (Earthquake[] Sources, double MinMagnitude) SelectSources(EtasData data, IEnumerable<Earthquake> events)
    {
        var bounds = TriggerRegion.Bounds(data.Region.Bounds);
        var range = OperationalModel.TriggerRange(data.Range);
        var near = events
            .Where(quake => quake.Time < data.Periods[^1].To && range.Includes(quake) && bounds.Contains(quake.Epicentre))
            .Union(data.Sources)
            .Order(Earthquake.ByTime)
            .ToArray();

        // A few events under a catalogue's cut-off do not show what all events of their size would do, so this is the second percentile.
        var minMagnitude = Math.Min(data.Range.MinMagnitude, near.Select(quake => quake.Magnitude).Order().ElementAt(near.Length / 50));
        return (Array.FindAll(near, (range with { MinMagnitude = minMagnitude }).Includes), minMagnitude);
    }

    private static EtasData LatestTargets(EtasData data)
    {
        var from = data.Targets.Count > MaxTargets ? data.Targets[^MaxTargets].Time : data.Periods[0].From;
        var periods = data.Periods
            .Where(period => period.To > from)
            .Select(period => period.From < from ? period with { From = from } : period);
        return new EtasData(data.Region, data.Range, periods, data.Sources);
    }
}
