using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

/// <summary>A whole catalogue under the operational model, with every pair summed exactly.</summary>
/// <remarks>It computes equation 1 of docs/methods/operational.md.</remarks>
internal sealed class OperationalHistory : ITriggerHistory
{
    private readonly TriggerPair[] _triggers;
    private readonly OffspringCounts[] _offspring;
    private readonly RuptureTimeline?[] _ruptures;
    private readonly int[] _ruptureIndices;
    private readonly double[] _sharesInRange;
    private readonly double[] _depthFactors;
    private readonly double[] _finalFactors;
    private readonly TriggerTable _prompt;
    private readonly ClassicHistory _slow;

    /// <summary>The events must be oldest first.</summary>
    public OperationalHistory(RegionModel model, Earthquake[] events, DeterministicParallel workers)
    {
        var calculator = model.ParentCalculator;
        var coefficients = model.Operational!.Coefficients;
        var parentProbabilities = calculator.Compute(events, 0, workers);
        _offspring = OffspringCounts.Compute(parentProbabilities);
        _triggers = Array.ConvertAll(parentProbabilities, probabilities => TriggerPair.Create(probabilities, coefficients, calculator));
        _ruptures = RuptureTimeline.ForEach(events, calculator);
        _ruptureIndices = [.. Enumerable.Range(0, events.Length).Where(i => _ruptures[i] is not null)];
        _sharesInRange = Array.ConvertAll(events, calculator.ShareInRange);
        var (depthIndex, depthTerm) = RegressionTerm.All.Index()
            .Single(x => x.Item is { Parameter: KernelParameter.Productivity, Covariate: EventCovariate.Depth });
        var depthCoefficient = Math.Min(0, coefficients[depthIndex]);
        _depthFactors = Array.ConvertAll(parentProbabilities, x => Math.Exp(depthCoefficient * depthTerm.ValueFor(x, 0)));
        _finalFactors = [.. Enumerable.Range(0, events.Length).Select(i => Factor(i, double.PositiveInfinity))];
        _prompt = new TriggerTable([.. _triggers.Select((triggers, i) => triggers.Prompt.Times(_sharesInRange[i]))]);
        _slow = new ClassicHistory([.. _triggers.Select((triggers, i) => triggers.Slow.Times(_sharesInRange[i]))]);
    }

    public Func<double, GeoPoint, double> NewRateFunction()
    {
        var rates = _prompt.NewBuffer();
        var slowRate = _slow.NewRateFunction();
        return (days, place) =>
        {
            var frozen = _prompt.CountBefore(days - ParentProbabilityCalculator.MemoryDays);
            var end = _prompt.CountBefore(days);
            _prompt.Rates(days, SpacePoint.From(place), 0, end, rates);
            foreach (var i in _ruptureIndices.TakeWhile(i => i < end))
            {
                rates[i] = _sharesInRange[i] * PromptAt(i, days).Rate(days, place);
            }

            var rate = slowRate(days, place) + Arrays.Dot(rates.AsSpan(0, frozen), _finalFactors);
            for (var i = frozen; i < end; i++)
            {
                rate += rates[i] * Factor(i, days);
            }

            return rate;
        };
    }

    public double[] CountsUpTo(double[] days, Func<Trigger, double> shareInArea)
    {
        var counts = _slow.CountsUpTo(days, shareInArea);
        foreach (var (i, triggers) in _triggers.Index())
        {
            var periods = _ruptures[i]?.Periods().Select(x => (x.FromDays, x.ToDays, triggers.Over(x.Estimate).Prompt))
                ?? [(double.NegativeInfinity, double.PositiveInfinity, triggers.Prompt)];
            foreach (var (from, to, prompt) in periods)
            {
                var before = CountUpTo(i, from);
                var own = Array.ConvertAll(days, until => CountUpTo(i, Math.Clamp(until, from, to)) - before);
                Arrays.AddScaled(counts, _sharesInRange[i] * shareInArea(prompt), own);
            }
        }

        return counts;
    }

    public IEnumerable<UncertainTrigger> At(double days, double receivedUntilDays)
    {
        var known = Enumerable.Range(0, _prompt.CountBefore(days));
        var slow = _slow.At(days, receivedUntilDays).Select((x, i) => x with { DepthFactor = _depthFactors[i] });
        return known.Select(Prompt).Concat(slow);

        UncertainTrigger Prompt(int i)
        {
            var count = _offspring[i].CountBefore(days - _triggers[i].Prompt.Days);
            var factor = _triggers[i].ForecastFactor(count, days, receivedUntilDays);
            return new UncertainTrigger(PromptAt(i, days).Times(factor), _triggers[i].Shape + count)
            {
                ShareInRange = _sharesInRange[i],
                DepthFactor = _depthFactors[i],
            };
        }
    }

    private Trigger PromptAt(int i, double days) => _triggers[i].Over(_ruptures[i]?.At(days)).Prompt;

    private double CountUpTo(int i, double days)
    {
        var (prompt, shape, _) = _triggers[i];
        return days > prompt.Days ? _offspring[i].LearnedCount(prompt.Omori, shape, days - prompt.Days) : 0;
    }

    private double Factor(int i, double days)
    {
        var ageDays = days - _triggers[i].Prompt.Days;
        return _triggers[i].Factor(_offspring[i].CountBefore(ageDays), ageDays);
    }
}
