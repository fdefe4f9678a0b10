using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Triggers;

/// <summary>Triggers, oldest first, that never change.</summary>
internal sealed class ClassicHistory(Trigger[] triggers) : ITriggerHistory
{
    private readonly TriggerTable _table = new(triggers);

    public Func<double, GeoPoint, double> NewRateFunction()
    {
        var rates = _table.NewBuffer();
        return (days, place) =>
        {
            var end = _table.CountBefore(days);
            _table.Rates(days, SpacePoint.From(place), 0, end, rates);
            return Arrays.Sum(rates.AsSpan(0, end));
        };
    }

    public double[] CountsUpTo(double[] days, Func<Trigger, double> shareInArea)
    {
        var counts = new double[days.Length];
        foreach (var trigger in triggers)
        {
            Arrays.AddScaled(counts, shareInArea(trigger), Array.ConvertAll(days, until => trigger.Count(trigger.Days, until)));
        }

        return counts;
    }

    public IEnumerable<UncertainTrigger> At(double days, double receivedUntilDays) =>
        triggers.Take(_table.CountBefore(days)).Select(trigger => new UncertainTrigger(trigger, double.PositiveInfinity));
}
