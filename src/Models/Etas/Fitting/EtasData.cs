using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// What a model is fitted to. Every event triggers; those inside the region and within a period are the targets, whose
/// occurrence the model must explain. Time outside the periods is a gap in which nobody was counting, not a quiet time.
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

    /// <summary>Disjoint, oldest first.</summary>
    public IReadOnlyList<TimeWindow> Periods { get; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Earthquake> Sources { get; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Earthquake> Targets { get; }

    public double ObservedDays => Periods.Sum(period => period.Days);

    private bool IsTarget(Earthquake quake) => Region.Contains(quake.Epicentre) && Periods.Any(period => period.Contains(quake.Time));
}
