using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Evaluation;

/// <summary>
/// A forecast experiment: it fits models on one period and scores them on the next. Each is fitted once, when first needed.
/// </summary>
public sealed class Trial
{
    private const int Blocks = 30;

    private readonly EtasData _training;
    private readonly Earthquake[] _events;
    private readonly DeterministicParallel _workers;
    private readonly Lazy<(EtasFit Fit, string? Note)> _classic;
    private readonly Dictionary<ModelKind, FrozenModel> _models = [];

    /// <param name="training">The region's own events, up to the start of the test.</param>
    /// <param name="events">All events that may trigger, from both periods, anywhere and of any size.</param>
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
        Targets = new EtasData(Region, training.Range, [Period], _events).Targets;
        if (Targets.Count == 0)
        {
            throw new InvalidInputException("the selection has no events in the test period to score");
        }

        _classic = new(() => FrozenModel.ClassicFit(training, _workers));
    }

    public Region Region => _training.Region;

    public TimeWindow Period { get; }

    /// <summary>The events of the test, oldest first.</summary>
    public IReadOnlyList<Earthquake> Targets { get; }

    internal BackgroundChoice Background { get; init; } = BackgroundChoice.Kernels;

    /// <summary>Scores a model. The intensity at each moment uses all earlier events and nothing else.</summary>
    public Score Score(ModelKind kind) => Score(kind, GetOrFit(kind));

    /// <summary>Returns the share of a model's background that follows the cluster model's trend, or null if it has none.</summary>
    internal double? TrendShare(ModelKind kind) => GetOrFit(kind).TrendShare;

    internal Score Score(ModelKind kind, FrozenModel frozen)
    {
        var history = CreateHistory(frozen);
        var rates = GetRates(frozen, history);
        var levels = new BackgroundLevelSeries(frozen.Level, Trigger.ToDays(Period.From), rates);
        var logRates = Array.ConvertAll(rates, x => Math.Log((levels.FactorAt(x.Days) * x.Background) + x.Triggered));
        double[] edges = [.. Enumerable.Range(0, Blocks + 1).Select(k => Trigger.ToDays(Period.From) + (Period.Days * k / Blocks))];
        var counts = history.CountsUpTo(edges, TriggerRegion.ShareInside(Region));
        double[] expected =
        [
            .. Enumerable.Range(0, Blocks)
                .Select(k => counts[k + 1] - counts[k] + (frozen.BackgroundPerDay * levels.Integrate(edges[k], edges[k + 1]))),
        ];
        var blocks = Array.ConvertAll(expected, count => (Events: 0, LogLikelihood: -count));
        foreach (var (quake, logRate) in Targets.Zip(logRates))
        {
            ref var block = ref blocks[Math.Min(Blocks - 1, (int)(Blocks * (quake.Time - Period.From).TotalDays / Period.Days))];
            block.Events++;
            block.LogLikelihood += logRate;
        }

        return new Score(kind, Targets.Count, expected.Sum(), logRates.Sum() - expected.Sum(), frozen.Note) { Blocks = blocks };
    }

    /// <summary>Issues a forecast for each whole day of the test, from the events before that day.</summary>
    public DailyRecord IssueDaily(ModelKind kind)
    {
        var frozen = GetOrFit(kind);
        var history = CreateHistory(frozen);
        var levels = new BackgroundLevelSeries(frozen.Level, Trigger.ToDays(Period.From), GetRates(frozen, history));
        var runner = new PseudoProspectiveRunner(this, frozen.Model, [.. frozen.TriggeringEvents(Region, _events)], _workers);
        return runner.Run(history, levels);
    }

    private ITriggerHistory CreateHistory(FrozenModel frozen) =>
        frozen.Model.CreateHistory(Region, frozen.TriggeringEvents(Region, _events), _workers);

    private (double Days, double Background, double Triggered)[] GetRates(FrozenModel frozen, ITriggerHistory history) =>
        _workers.Map<(double, double, double)>(Targets.Count, 64, () =>
        {
            var background = frozen.NewBackgroundFunction();
            var triggered = history.NewRateFunction();
            return j =>
            {
                var days = Trigger.ToDays(Targets[j].Time);
                return (days, background(Targets[j].Epicentre), triggered(days, Targets[j].Epicentre));
            };
        });

    private FrozenModel GetOrFit(ModelKind kind)
    {
        if (!_models.TryGetValue(kind, out var model))
        {
            model = kind switch
            {
                ModelKind.Poisson => FrozenModel.Poisson(_training, _workers),
                ModelKind.Classic => FitClassic(),
                _ => FrozenModel.Operational(_classic.Value.Fit, _events, _workers, FitTrend(kind)),
            };
            _models[kind] = model;
        }

        return model;
    }

    private FrozenModel FitClassic()
    {
        var (fit, note) = FitTrend(ModelKind.Classic) is { } trend ? FrozenModel.ClassicFit(_training, _workers, trend) : _classic.Value;
        return FrozenModel.Classic(fit, note);
    }

    private ClusterBackground? FitTrend(ModelKind kind) => Background.FitTrend(_classic.Value.Fit, kind, _workers);
}
