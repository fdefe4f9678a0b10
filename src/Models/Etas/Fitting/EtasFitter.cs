using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Fits the classic space-time ETAS model by maximum likelihood, with its background from stochastic declustering.</summary>
public static class EtasFitter
{
    /// <summary>Above this many events the grouped sum is the faster.</summary>
    internal const int MostForExactSum = 4000;

    /// <exception cref="InvalidInputException">There are too few events for the parameters, or a fixed value is impossible.</exception>
    public static EtasFit Fit(EtasData data, EtasFitOptions options, CancellationToken cancellation = default)
    {
        Validate(data, options.Fixed);
        var workers = new DeterministicParallel(options.Threads, cancellation);
        var sample = FitSample.From(data);
        var background = new SmoothedBackground(
            sample,
            exact: options.Exact || sample.Sources.Length <= MostForExactSum,
            workers,
            OnSameRegion(options.Previous, data)?.Smoothing);
        var guess = StartingValues(background.NeighbourDistancesKm);
        return Fit(data, sample, background, guess, options, workers) with { Smoothing = background.Widths };
    }

    internal static void Validate(EtasData data, IReadOnlyDictionary<EtasParameter, double> held)
    {
        const int LeastEventsPerParameter = 4;
        foreach (var (name, value) in held)
        {
            var least = name is EtasParameter.P or EtasParameter.Q ? 1 : 0;
            var mayEqual = name is EtasParameter.Alpha or EtasParameter.Gamma;
            if (!(mayEqual ? value is >= 0 and <= 10 : value > least && value < 1e9))
            {
                var range = mayEqual ? "from 0 to 10" : $"above {least}";
                throw new InvalidInputException(
                    FormattableString.Invariant($"{name.Symbol()} cannot be fixed at {value}; it must be {range}"));
            }
        }

        var free = Enum.GetValues<EtasParameter>().Length - held.Count;
        var needed = free > 1 ? LeastEventsPerParameter * free : 1;
        if (data.Targets.Count < needed)
        {
            throw new InvalidInputException(
                $"too few events to fit: the selection has {data.Targets.Count}, and {free} parameters need at least {needed}. "
                + "Widen the region or the period, or lower the magnitude");
        }
    }

    internal static EtasFit Fit(
        EtasData data, FitSample sample, IBackgroundShape background, EtasParameters guess, EtasFitOptions options, DeterministicParallel workers)
    {
        var space = new ParameterConstraints(options.Fixed);
        double? fixedMu = options.Fixed.TryGetValue(EtasParameter.Mu, out var mu) ? mu : null;
        var known = options.Previous?.Data.Targets
            .Zip(options.Previous.BackgroundProbabilities)
            .ToDictionary(x => x.First.Id, x => x.Second);
        var probabilities = data.Targets.Select(quake => known?.GetValueOrDefault(quake.Id, 1) ?? 1);
        var declustering = new StochasticDeclustering(background, [.. probabilities], fixedMu);
        var isExact = options.Exact || sample.Sources.Length <= MostForExactSum;
        var likelihood = new EtasLikelihood(
            sample, workers, isExact ? null : declustering.Intensities, OnSameRegion(options.Previous, data)?.Reusable);
        IEtasOptimizer search = options.Optimizer == EtasOptimizer.Dfp
            ? new DfpOptimizer(likelihood, declustering, space)
            : new NewtonOptimizer(likelihood, declustering, space);

        var iterations = new List<EtasIteration>();
        var start = options.Start ?? options.Previous?.Parameters;
        var first = likelihood.Evaluate(space.Start(start ?? guess), rough: start is null);
        var (last, converged) = search.Run(first, Record);
        var rates = declustering.Background;
        int[] atBound = [.. space.Movable.Where(a => ParameterConstraints.IsAtBound(last.Theta, a))];
        return new EtasFit
        {
            Data = data,
            Parameters = Parameters(last),
            StandardErrors = StandardErrors.At(last, rates, space, [.. space.Movable.Except(atBound)], withMu: fixedMu is null),
            LogLikelihood = last.Value(rates),
            StartLogLikelihood = first.Value(rates) - last.Slack(first),
            FreeParameters = space.Movable.Count + (fixedMu is null ? 1 : 0),
            Converged = converged && double.IsFinite(last.Value(rates)),
            AtBound = [.. atBound.Select(a => TransformedParameters.Parameters[a])],
            Iterations = iterations,
            BackgroundProbabilities = declustering.Probabilities,
            ErrorBound = last.ErrorBound(rates),
            Passes = likelihood.Passes,
            Sample = sample,
            Reusable = likelihood.Reusable,
            Background = rates,
            TriggeredRates = last.Moments.Rates,
        };

        // Fixed values come back as they were given, not by way of a logarithm.
        EtasParameters Parameters(LikelihoodEvaluation pass)
        {
            var reached = TransformedParameters.ToParameters(declustering.Background.Mu, pass.Theta);
            return EtasParameterAccess.Build(name => options.Fixed.GetValueOrDefault(name, reached.Get(name)));
        }

        void Record(LikelihoodEvaluation pass)
        {
            iterations.Add(new EtasIteration(iterations.Count + 1, Parameters(pass), pass.Value(declustering.Background)));
            options.Progress?.Invoke(iterations[^1]);
        }
    }

    private static EtasFit? OnSameRegion(EtasFit? previous, EtasData data) =>
        previous is { Smoothing: not null } && previous.Data.Region == data.Region ? previous : null;

    /// <summary>Typical values, but for the length scale, which runs from metres in a local network to tens of km worldwide.</summary>
    private static EtasParameters StartingValues(double[] neighbourDistancesKm)
    {
        var median = neighbourDistancesKm.Order().ElementAt(neighbourDistancesKm.Length / 2);
        return new EtasParameters(1, 0.3, 0.01, 1.2, 1.15, Math.Clamp(median * median, 1e-3, 200), 1.8, 0.7);
    }
}
