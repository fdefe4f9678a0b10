using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// The data that a model is fitted to. Every event is a source: it triggers later ones. Those inside the region and within a period are
/// also targets: the model must explain them. Time outside the periods is a gap in the observations, not a quiet time.
/// </summary>
public sealed class EtasData
{
    public EtasData(Region region, ModelledRange range, IEnumerable<TimeWindow> periods, IEnumerable<Earthquake> events)
    {
        Region = region;
        Range = range;
        Periods = TimeWindow.Union(periods);
        var end = Periods.Count > 0 ? Periods[^1].To : DateTimeOffset.MinValue;
        Sources = [.. events.Where(quake => quake.Time < end && range.Includes(quake)).Order(Earthquake.ByTime)];
        Targets = [.. Sources.Where(IsTarget)];
    }

    public Region Region { get; }

    public ModelledRange Range { get; }

    /// <summary>The observed periods: disjoint, and oldest first.</summary>
    public IReadOnlyList<TimeWindow> Periods { get; }

    /// <summary>The events that trigger, oldest first.</summary>
    public IReadOnlyList<Earthquake> Sources { get; }

    /// <summary>The events that the model must explain, oldest first.</summary>
    public IReadOnlyList<Earthquake> Targets { get; }

    public double ObservedDays => Periods.Sum(period => period.Days);

    private bool IsTarget(Earthquake quake) => Region.Contains(quake.Epicentre) && Periods.Any(period => period.Contains(quake.Time));
}
