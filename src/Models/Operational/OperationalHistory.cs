using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Operational;

/// <summary>A whole catalogue under the operational model, with every pair summed exactly.</summary>
internal sealed class OperationalHistory : ITriggerHistory
{
    private readonly Earthquake[] _events;
    private readonly TriggerPair[] _sources;
    private readonly OffspringCounts[] _progeny;
    private readonly double[] _finalFactors;
    private readonly TriggerTable _prompt;
    private readonly ClassicHistory _slow;

    /// <summary>The events must be oldest first.</summary>
    public OperationalHistory(RegionModel model, Earthquake[] events, DeterministicParallel workers)
    {
        var tracer = model.Tracer;
        var coefficients = model.Operational!.Coefficients;
        var lineages = tracer.Trace(events, 0, workers);
        _events = events;
        _progeny = OffspringCounts.Of(lineages, model.Range);
        _sources = Array.ConvertAll(lineages, lineage => TriggerPair.Of(lineage, coefficients, tracer));
        _finalFactors = [.. Enumerable.Range(0, events.Length).Select(i => Factor(i, double.PositiveInfinity))];
        _prompt = new TriggerTable(Array.ConvertAll(_sources, source => source.Prompt));
        _slow = new ClassicHistory(Array.ConvertAll(_sources, source => source.Slow));
    }

    public Func<double, GeoPoint, double> NewRateFunction()
    {
        var rates = _prompt.NewBuffer();
        var slowRate = _slow.NewRateFunction();
        return (days, place) =>
        {
            var settled = _prompt.CountBefore(days - ParentProbabilityCalculator.MemoryDays);
            var end = _prompt.CountBefore(days);
            _prompt.Rates(days, SpacePoint.Of(place), 0, end, rates);
            var rate = slowRate(days, place) + Arrays.Dot(rates.AsSpan(0, settled), _finalFactors);
            for (var i = settled; i < end; i++)
            {
                rate += rates[i] * Factor(i, days);
            }

            return rate;
        };
    }

    public double[] CountsUpTo(double[] days, Func<Trigger, double> shareInArea)
    {
        var counts = _slow.CountsUpTo(days, shareInArea);
        foreach (var (i, (prompt, shape, _)) in _sources.Index())
        {
            var own = Array.ConvertAll(days, until => _progeny[i].LearnedCount(prompt.Omori, shape, Math.Max(0, until - prompt.Days)));
            Arrays.AddScaled(counts, shareInArea(prompt), own);
        }

        return counts;
    }

    public IEnumerable<UncertainTrigger> At(double days, double heardUntilDays) =>
        Enumerable.Range(0, _prompt.CountBefore(days)).Select(i =>
        {
            var source = _sources[i];
            var count = _progeny[i].CountBefore(days - source.Prompt.Days);
            var factor = source.GuardedFactor(count, _events[i].Magnitude, days, heardUntilDays);
            return new UncertainTrigger(source.Prompt.Times(factor), source.Shape + count);
        }).Concat(_slow.At(days, heardUntilDays));

    private double Factor(int i, double days)
    {
        var ageDays = days - _sources[i].Prompt.Days;
        return _sources[i].Factor(_progeny[i].CountBefore(ageDays), ageDays);
    }
}
