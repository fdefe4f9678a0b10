using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Evaluation;

/// <summary>How a model did over a test period. Its log-likelihood is Σ ln λ − ∭λ, with λ per day and km².</summary>
public sealed record Score(ModelKind Model, int Events, double Expected, double LogLikelihood, string? Note)
{
    public double LogLikelihoodPerEvent => LogLikelihood / Events;

    /// <summary>The same for each of some equal stretches of the period.</summary>
    internal (int Events, double LogLikelihood)[] Blocks { get; init; } = [];
}

/// <summary>A difference of scores in nats per event, with its 95 percent interval.</summary>
public sealed record Gain(ModelKind Model, ModelKind Over, double NatsPerEvent, double Low, double High)
{
    /// <summary>Whole stretches of time are resampled, so a sequence counts as one piece of evidence and not as hundreds.</summary>
    public static Gain Of(Score score, Score other)
    {
        const int Resamples = 2000;
        var random = new Random(1);
        var blocks = score.Blocks.Zip(other.Blocks, (a, b) => (a.Events, Gain: a.LogLikelihood - b.LogLikelihood)).ToArray();
        var gains = Enumerable.Range(0, Resamples)
            .Select(_ => random.GetItems(blocks, blocks.Length))
            .Select(drawn => drawn.Sum(block => block.Gain) / Math.Max(1, drawn.Sum(block => block.Events)))
            .Order()
            .ToArray();
        var gain = score.LogLikelihoodPerEvent - other.LogLikelihoodPerEvent;
        return new Gain(score.Model, other.Model, gain, gains[Resamples / 40], gains[^(1 + (Resamples / 40))]);
    }
}

/// <summary>Fits models on one period and judges them on the next. Each is fitted once, when it is first asked about.</summary>
public sealed class Trial
{
    private const int Blocks = 30;

    private readonly EtasData _training;
    private readonly Earthquake[] _events;
    private readonly DeterministicParallel _workers;
    private readonly Lazy<(EtasFit Fit, string? Note)> _classic;
    private readonly Dictionary<ModelKind, FrozenModel> _contenders = [];

    /// <param name="training">The region's own events, up to the start of the test.</param>
    /// <param name="events">All that may trigger, of both periods, anywhere and of any size.</param>
    /// <param name="testTo">The end of the test.</param>
    /// <param name="cancellation">Stops any of the work.</param>
    /// <exception cref="InvalidInputException">One of the periods has no events.</exception>
    public Trial(EtasData training, IEnumerable<Earthquake> events, DateTimeOffset testTo, CancellationToken cancellation = default)
    {
        if (training.Targets.Count == 0)
        {
            throw new InvalidInputException("the selection has no events before the test period to fit on");
        }

        _training = training;
        _workers = new DeterministicParallel(Environment.ProcessorCount, cancellation);
        Period = new TimeWindow(training.Periods[^1].To, testTo);
        _events = [.. events.Where(quake => quake.Time < testTo).Order(Earthquake.ByTime)];
        Targets = new EtasData(Region, training.Range, [Period], _events).Targets is [_, ..] targets
            ? targets
            : throw new InvalidInputException("the selection has no events in the test period to score");
        _classic = new(() => FrozenModel.ClassicFit(training, _workers));
    }

    public Region Region => _training.Region;

    public TimeWindow Period { get; }

    /// <summary>The events of the test, oldest first.</summary>
    public IReadOnlyList<Earthquake> Targets { get; }

    /// <summary>The intensity at each moment knows all earlier events and nothing else.</summary>
    public Score Score(ModelKind kind)
    {
        var contender = ContenderOf(kind);
        var history = contender.Model.HistoryOf(Region, contender.Known(Region, _events), _workers);
        var logRates = _workers.Map<double>(Targets.Count, 64, () =>
        {
            var background = contender.NewBackgroundFunction();
            var triggered = history.NewRateFunction();
            return j => Math.Log(background(Targets[j].Epicentre) + triggered(Trigger.DaysOf(Targets[j].Time), Targets[j].Epicentre));
        });
        double[] edges = [.. Enumerable.Range(0, Blocks + 1).Select(k => Trigger.DaysOf(Period.From) + (Period.Days * k / Blocks))];
        var counts = history.CountsUpTo(edges, ShareIn(Region));
        double[] expected = [.. counts.Zip(counts.Skip(1), (a, b) => b - a + (contender.BackgroundPerDay * Period.Days / Blocks))];
        var blocks = Array.ConvertAll(expected, count => (Events: 0, LogLikelihood: -count));
        foreach (var (quake, logRate) in Targets.Zip(logRates))
        {
            ref var block = ref blocks[Math.Min(Blocks - 1, (int)(Blocks * (quake.Time - Period.From).TotalDays / Period.Days))];
            block = (block.Events + 1, block.LogLikelihood + logRate);
        }

        return new Score(kind, Targets.Count, expected.Sum(), logRates.Sum() - expected.Sum(), contender.Note) { Blocks = blocks };
    }

    /// <summary>Issues a forecast for each whole day of the test, from the events before that day.</summary>
    public DailyRecord IssueDaily(ModelKind kind)
    {
        var contender = ContenderOf(kind);
        return new PseudoProspectiveRunner(this, contender.Model, [.. contender.Known(Region, _events)], _workers).Run();
    }

    internal static Func<Trigger, double> ShareIn(Region region)
    {
        var projection = new MapProjection(region.Bounds);
        var outline = projection.Project(region);
        List<double> distances = [], weights = [];
        return x => new SpatialKernelIntegral(outline, projection.Project(x.Place), distances, weights)
            .Evaluate(x.Distance.ScaleKm2, x.Distance.Q).Value;
    }

    private FrozenModel ContenderOf(ModelKind kind) => _contenders[kind] = _contenders.GetValueOrDefault(kind) ?? kind switch
    {
        ModelKind.Poisson => FrozenModel.Poisson(_training, _workers),
        ModelKind.Classic => FrozenModel.Classic(_classic.Value.Fit, _classic.Value.Note),
        _ => FrozenModel.Operational(_classic.Value.Fit, _events, _workers),
    };
}
