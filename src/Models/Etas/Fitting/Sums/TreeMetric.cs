namespace Aftershock.Models.Etas.Fitting;

/// <summary>The weights of a day, a km and a magnitude unit when a tree chooses which way to split. They affect speed alone.</summary>
internal readonly record struct TreeMetric(double Days, double Km, double Excess)
{
    /// <summary>
    /// Scales the weights to the catalogue's extent. They gave the shortest lists on Indonesia; a factor of 3 matters little.
    /// </summary>
    public static TreeMetric Create(PlaneEvent[] events)
    {
        var days = Math.Max(1e-6, events[^1].Days - events[0].Days);
        var km = Math.Max(1e-6, double.Hypot(events.Max(e => e.X) - events.Min(e => e.X), events.Max(e => e.Y) - events.Min(e => e.Y)));
        return new TreeMetric(2 / days, 1 / km, 0.02);
    }
}
