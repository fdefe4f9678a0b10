using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Fits the classic space-time ETAS model by maximum likelihood, with its background from stochastic declustering.</summary>
public static class EtasFitter
{
    private const int LeastEventsPerParameter = 4;

    /// <exception cref="InvalidInputException">There are too few events for the parameters to be estimated.</exception>
    public static EtasFit Fit(EtasData data, EtasFitOptions options, CancellationToken cancellation = default)
    {
        var free = Enum.GetValues<EtasParameter>().Length - options.Fixed.Count;
        var needed = free > 1 ? LeastEventsPerParameter * free : 1;
        if (data.Targets.Count < needed)
        {
            throw new InvalidInputException(
                $"too few events to fit: the selection has {data.Targets.Count}, and {free} parameters need at least {needed}. "
                + "Widen the region or the period, or lower the magnitude");
        }

        var workers = new Workers(options.Threads, cancellation);
        var sample = FitSample.From(data);
        var background = new SmoothedBackground(sample, workers);
        var start = options.Start ?? StartingValues(background.NeighbourDistancesKm);
        return Fit(data, sample, background, options with { Start = start }, workers) with { BandwidthsKm = background.BandwidthsKm };
    }

    internal static EtasFit Fit(EtasData data, FitSample sample, IBackgroundShape background, EtasFitOptions options, Workers workers)
    {
        var theta = Theta.From(EtasParameterAccess.Build(name => options.Fixed.GetValueOrDefault(name, options.Start!.Get(name))));
        int[] movable = [.. Enumerable.Range(0, Theta.Count).Where(a => !options.Fixed.ContainsKey(Theta.Parameters[a]))];
        foreach (var a in movable)
        {
            theta[a] = Math.Clamp(theta[a], Theta.Lower[a], Theta.Upper[a]);
        }

        var likelihood = new EtasLikelihood(sample, workers);
        var probabilities = data.Targets.Select(quake => options.StartProbabilities?.GetValueOrDefault(quake.Id, 1) ?? 1);
        var declustering = new Declustering(background, [.. probabilities]);
        var iterations = new List<EtasIteration>();
        var first = likelihood.Evaluate(theta);
        var (last, converged) = new NewtonSearch(likelihood, declustering, movable).Run(first, Record);

        var rates = declustering.Background;
        int[] atBound = [.. movable.Where(a => last.Theta[a] <= Theta.Lower[a] + 1e-8 || last.Theta[a] >= Theta.Upper[a] - 1e-8)];
        var logLikelihood = last.LogLikelihood(rates).Value;
        return new EtasFit
        {
            Data = data,
            Parameters = Theta.ToParameters(rates.Mu, last.Theta),
            StandardErrors = StandardErrors.At(last, rates, [.. movable.Except(atBound)]),
            LogLikelihood = logLikelihood,
            StartLogLikelihood = first.LogLikelihood(rates).Value,
            FreeParameters = movable.Length + 1,
            Converged = converged && double.IsFinite(logLikelihood),
            AtBound = [.. atBound.Select(a => Theta.Parameters[a])],
            Iterations = iterations,
            BackgroundProbabilities = declustering.Probabilities,
            Passes = likelihood.Passes,
        };

        void Record(TriggerPass pass)
        {
            var parameters = Theta.ToParameters(declustering.Background.Mu, pass.Theta);
            iterations.Add(new EtasIteration(iterations.Count + 1, parameters, pass.LogLikelihood(declustering.Background).Value));
            options.Progress?.Invoke(iterations[^1]);
        }
    }

    /// <summary>Typical values, but for the length scale, which runs from metres in a local network to tens of km worldwide.</summary>
    private static EtasParameters StartingValues(double[] neighbourDistancesKm)
    {
        var median = neighbourDistancesKm.Order().ElementAt(neighbourDistancesKm.Length / 2);
        return new EtasParameters(1, 0.3, 0.01, 1.2, 1.15, Math.Clamp(median * median, 1e-3, 200), 1.8, 0.7);
    }
}
