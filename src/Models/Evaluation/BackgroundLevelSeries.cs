using Aftershock.Models.Numerics;
using Aftershock.Models.Operational.Fitting;

namespace Aftershock.Models.Evaluation;

/// <summary>The factor on the background through a test period. At each time it depends only on the events before.</summary>
internal sealed class BackgroundLevelSeries
{
    private readonly double[] _days;
    private readonly BackgroundLevel?[] _levels;

    /// <param name="start">The level at the start, or null for a background that never changes.</param>
    /// <param name="startDays">The start of the period.</param>
    /// <param name="events">Each event's time, and the two parts of the intensity there at a factor of 1. They are oldest first.</param>
    public BackgroundLevelSeries(BackgroundLevel? start, double startDays, (double Days, double Background, double Triggered)[] events)
    {
        _days = [startDays, .. events.Select(x => x.Days)];
        _levels = new BackgroundLevel?[_days.Length];
        _levels[0] = start;
        foreach (var (j, (days, background, triggered)) in events.Index())
        {
            _levels[j + 1] = _levels[j]?.After(days - _days[j]).With(background, triggered);
        }
    }

    public double FactorAt(double days)
    {
        var last = Math.Max(0, Arrays.CountBelow(_days, days) - 1);
        return _levels[last]?.After(days - _days[last]).Factor ?? 1;
    }

    /// <summary>Integrates the factor between two times, by the midpoint rule in steps of at most a day.</summary>
    public double Integrate(double fromDays, double toDays)
    {
        var steps = Math.Max(1, (int)Math.Ceiling(toDays - fromDays));
        var stepDays = (toDays - fromDays) / steps;
        return stepDays * Enumerable.Range(0, steps).Sum(k => FactorAt(fromDays + ((k + 0.5) * stepDays)));
    }
}
