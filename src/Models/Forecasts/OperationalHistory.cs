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
    private readonly Earthquake[] _events;
    private readonly TriggerPair[] _triggers;
    private readonly OffspringCounts[] _offspring;
    private readonly double[] _finalFactors;
    private readonly TriggerTable _prompt;
    private readonly ClassicHistory _slow;

    /// <summary>The events must be oldest first.</summary>
    public OperationalHistory(RegionModel model, Earthquake[] events, DeterministicParallel workers)
    {
        var calculator = model.ParentCalculator;
        var coefficients = model.Operational!.Coefficients;
        var parentProbabilities = calculator.Compute(events, 0, workers);
        _events = events;
        _offspring = OffspringCounts.Compute(parentProbabilities, model.Range);
        _triggers = Array.ConvertAll(parentProbabilities, probabilities => TriggerPair.Create(probabilities, coefficients, calculator));
        _finalFactors = [.. Enumerable.Range(0, events.Length).Select(i => Factor(i, double.PositiveInfinity))];
        _prompt = new TriggerTable(Array.ConvertAll(_triggers, triggers => triggers.Prompt));
        _slow = new ClassicHistory(Array.ConvertAll(_triggers, triggers => triggers.Slow));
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
        foreach (var (i, (prompt, shape, _)) in _triggers.Index())
        {
            var own = Array.ConvertAll(days, until => _offspring[i].LearnedCount(prompt.Omori, shape, Math.Max(0, until - prompt.Days)));
            Arrays.AddScaled(counts, shareInArea(prompt), own);
        }

        return counts;
    }

    public IEnumerable<UncertainTrigger> At(double days, double receivedUntilDays) =>
        Enumerable.Range(0, _prompt.CountBefore(days)).Select(i =>
        {
            var triggers = _triggers[i];
            var count = _offspring[i].CountBefore(days - triggers.Prompt.Days);
            var factor = triggers.ForecastFactor(count, _events[i].Magnitude, days, receivedUntilDays);
            return new UncertainTrigger(triggers.Prompt.Times(factor), triggers.Shape + count);
        }).Concat(_slow.At(days, receivedUntilDays));

    private double Factor(int i, double days)
    {
        var ageDays = days - _triggers[i].Prompt.Days;
        return _triggers[i].Factor(_offspring[i].CountBefore(ageDays), ageDays);
    }
}
