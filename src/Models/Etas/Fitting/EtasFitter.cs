using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Fits the classic space-time ETAS model by maximum likelihood, with its background from stochastic declustering.</summary>
public static class EtasFitter
{
    /// <summary>Above this many events the grouped sum is the faster.</summary>
    internal const int MaxEventsForExactSum = 4000;

    /// <exception cref="InvalidInputException">There are too few events for the parameters, or a fixed value is impossible.</exception>
    public static EtasFit Fit(EtasData data, EtasFitOptions options, CancellationToken cancellation = default)
    {
        Validate(data, options.Fixed);
        var workers = new DeterministicParallel(options.Threads, cancellation);
        var sample = FitSample.From(data);
        var background = new SmoothedBackground(
            sample,
            exact: options.Exact || sample.Sources.Length <= MaxEventsForExactSum,
            workers,
            OnSameRegion(options.Previous, data)?.Smoothing);
        var guess = StartingValues(background.NeighbourDistancesKm);
        if (options.Trend?.Density is not { } trend)
        {
            return Fit(data, sample, background, guess, options, workers) with { Smoothing = background.Widths };
        }

        var blended = new BlendedBackground(background, [.. data.Targets.Select((_, j) => trend.AtEvent(j))], data.ObservedDays);
        var fit = Fit(data, sample, blended, guess, options, workers);
        var trendPerDay = BlendedBackground.TrendShare * fit.Background.Expected / data.ObservedDays;
        return fit with { Smoothing = background.Widths, Trend = new TrendRate(trend, trendPerDay, BlendedBackground.TrendShare) };
    }

    internal static void Validate(EtasData data, IReadOnlyDictionary<EtasParameter, double> fixedValues)
    {
        const int MinEventsPerParameter = 4;
        foreach (var (name, value) in fixedValues)
        {
            var min = name is EtasParameter.P or EtasParameter.Q ? 1 : 0;
            var mayEqual = name is EtasParameter.Alpha or EtasParameter.Gamma;
            if (!(mayEqual ? value is >= 0 and <= 10 : value > min && value < 1e9))
            {
                var range = mayEqual ? "from 0 to 10" : $"above {min}";
                throw new InvalidInputException(
                    FormattableString.Invariant($"{name.Symbol()} cannot be fixed at {value}; it must be {range}"));
            }
        }

        var free = Enum.GetValues<EtasParameter>().Length - fixedValues.Count;
        var needed = free > 1 ? MinEventsPerParameter * free : 1;
        if (data.Targets.Count < needed)
        {
            throw new InvalidInputException(
                $"too few events to fit: the selection has {data.Targets.Count}, and {free} parameters need at least {needed}. "
                + "Widen the region or the period, or lower the magnitude");
        }
    }

    internal static EtasFit Fit(
        EtasData data,
        FitSample sample,
        IBackgroundShape background,
        EtasParameters guess,
        EtasFitOptions options,
        DeterministicParallel workers)
    {
        var constraints = new ParameterConstraints(options.Fixed);
        double? fixedMu = options.Fixed.TryGetValue(EtasParameter.Mu, out var mu) ? mu : null;
        var previousProbabilities = options.Previous?.Data.Targets
            .Zip(options.Previous.BackgroundProbabilities)
            .ToDictionary(x => x.First.Id, x => x.Second);
        var probabilities = data.Targets.Select(quake => previousProbabilities?.GetValueOrDefault(quake.Id, 1) ?? 1);
        var declustering = new StochasticDeclustering(background, [.. probabilities], fixedMu);
        var isExact = options.Exact || sample.Sources.Length <= MaxEventsForExactSum;
        var likelihood = new EtasLikelihood(
            sample, workers, isExact ? null : declustering.Intensities, OnSameRegion(options.Previous, data)?.WarmStart);
        IEtasOptimizer optimizer = options.Optimizer == EtasOptimizer.Dfp
            ? new DfpOptimizer(likelihood, declustering, constraints)
            : new NewtonOptimizer(likelihood, declustering, constraints);

        var iterations = new List<EtasIteration>();
        var start = options.Start ?? options.Previous?.Parameters;
        var first = likelihood.Evaluate(constraints.Start(start ?? guess), rough: start is null);
        var (last, converged) = optimizer.Run(first, RecordIteration);
        var rates = declustering.Background;
        int[] atBound = [.. constraints.Movable.Where(a => ParameterConstraints.IsAtBound(last.Theta, a))];
        int[] estimated = [.. constraints.Movable.Except(atBound)];
        return new EtasFit
        {
            Data = data,
            Parameters = Parameters(last),
            StandardErrors = StandardErrors.Compute(last, rates, constraints, estimated, withMu: fixedMu is null),
            LogLikelihood = last.Value(rates),
            StartLogLikelihood = first.Value(rates) - last.Tolerance(first),
            FreeParameters = constraints.Movable.Count + (fixedMu is null ? 1 : 0),
            Converged = converged && double.IsFinite(last.Value(rates)),
            AtBound = [.. atBound.Select(a => TransformedParameters.Parameters[a])],
            Iterations = iterations,
            BackgroundProbabilities = declustering.Probabilities,
            ErrorBound = last.ErrorBound(rates),
            Evaluations = likelihood.Evaluations,
            Sample = sample,
            WarmStart = likelihood.WarmStart,
            Background = rates,
            TriggeredRates = last.Moments.Rates,
        };

        // Fixed values are returned exactly as they were given, without a round trip through a logarithm.
        EtasParameters Parameters(LikelihoodEvaluation evaluation)
        {
            var reached = TransformedParameters.ToParameters(declustering.Background.Mu, evaluation.Theta);
            return EtasParameterAccess.Build(name => options.Fixed.GetValueOrDefault(name, reached.Get(name)));
        }

        void RecordIteration(LikelihoodEvaluation evaluation)
        {
            iterations.Add(new EtasIteration(iterations.Count + 1, Parameters(evaluation), evaluation.Value(declustering.Background)));
            options.Progress?.Invoke(iterations[^1]);
        }
    }

    private static EtasFit? OnSameRegion(EtasFit? previous, EtasData data) =>
        previous is { Smoothing: not null } && previous.Data.Region == data.Region ? previous : null;

    /// <summary>
    /// Returns typical values. The length scale comes from the data, since it runs from metres in a local network to tens of km worldwide.
    /// </summary>
    private static EtasParameters StartingValues(double[] neighbourDistancesKm)
    {
        var median = neighbourDistancesKm.Order().ElementAt(neighbourDistancesKm.Length / 2);
        return new EtasParameters(1, 0.3, 0.01, 1.2, 1.15, Math.Clamp(median * median, 1e-3, 200), 1.8, 0.7);
    }
}
