using Aftershock.Models.Clusters;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The cluster model's trend as a map of the background. Each event counts by its probability of being background.</summary>
/// <remarks>docs/methods/cluster.md has the method.</remarks>
/// <param name="Density">The trend of all targets.</param>
/// <param name="HeldOutAtTargets">The density at each target, from a trend that was fitted without the targets of its time.</param>
internal sealed record ClusterBackground(TrendDensity Density, double[] HeldOutAtTargets)
{
    public const int MinEvents = 10;

    private const int Folds = 4;

    /// <exception cref="InvalidInputException">The events or the layers do not determine a trend.</exception>
    public static ClusterBackground Fit(EtasFit classic, IReadOnlyList<Covariate> covariates, DeterministicParallel workers)
    {
        var targets = classic.Data.Targets;
        if (targets.Count < MinEvents)
        {
            throw new InvalidInputException($"{targets.Count} events are too few for a trend, which needs {MinEvents}");
        }

        var window = new ObservationWindow(classic.Data.Region);
        var quadrature = new Quadrature(window, targets.Select(quake => quake.Epicentre), covariates, workers);
        var terms = TrendDensity.Terms(quadrature);
        double[] weights = [.. classic.BackgroundProbabilities];
        var folds = AssignFolds(weights);
        var heldOut = Enumerable.Range(0, Folds).Select(fold => FitTo([.. weights.Select((x, j) => folds[j] == fold ? 0 : x)])).ToArray();
        return new ClusterBackground(FitTo(weights), [.. folds.Select((fold, j) => heldOut[fold].AtEvent(j))]);

        TrendDensity FitTo(double[] counted) => new TrendDensity(quadrature, terms, counted, workers) is { Converged: true } density
            ? density
            : throw new InvalidInputException("the trend did not converge");
    }

    /// <summary>Cuts the events, in order of time, into runs of equal weight.</summary>
    private static int[] AssignFolds(double[] weights)
    {
        var total = weights.Sum();
        var before = 0.0;
        var folds = new int[weights.Length];
        for (var j = 0; j < weights.Length; j++)
        {
            folds[j] = Math.Min(Folds - 1, (int)(Folds * before / total));
            before += weights[j];
        }

        return folds;
    }
}
