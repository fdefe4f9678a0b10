using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;

namespace Aftershock.Alerting;

/// <summary>A forecast snapshot: every region's latest forecast, and the state of the catalogue behind them.</summary>
public sealed record Outlook(DateTimeOffset Time, IReadOnlyList<RegionForecast> Forecasts, long CatalogRevision, bool Stale)
{
    /// <summary>Whether the catalogue still has an event of this id, modelled or not.</summary>
    public Func<string, bool> IsInCatalog { get; init; } = _ => false;

    /// <summary>The forecasts for the rules whose horizon is not that of <see cref="Forecasts"/>.</summary>
    public IReadOnlyList<RegionForecast> OtherHorizons { get; init; } = [];

    /// <summary>The last week's earthquakes that a notice could be about, modelled or not.</summary>
    public IReadOnlyList<Earthquake> StrongEarthquakes { get; init; } = [];

    /// <summary>If this is set, messages give the probability of shaking in their towns, computed from these forecasts.</summary>
    public ShakingModel? ShakingModel { get; init; }

    /// <summary>The latest shaking maps, which lag the forecasts by a moment.</summary>
    public ShakingForecast? Shaking { get; init; }

    /// <summary>The earthquakes in these forecasts that only sensors have seen, by id.</summary>
    public IReadOnlySet<string> Provisional { get; init; } = new HashSet<string>();

    /// <summary>An event as the catalogue now has it, modelled or not. Null if it is not known.</summary>
    internal Func<string, Earthquake?> FindInCatalog { get; init; } = _ => null;

    /// <summary>The id of the event that an operator merged this one into. Null if there is none.</summary>
    internal Func<string, string?> FindMergeTarget { get; init; } = _ => null;

    /// <summary>False for a monitor that has no complete source to wait for. Its data are always stale, but its alerts must end.</summary>
    internal bool ExpectsCompleteData { get; init; } = true;

    /// <summary>Up to when the catalogue is complete, if that is known.</summary>
    internal DateTimeOffset? DataAsOf { get; init; }

    /// <summary>Whether earthquakes may be missing, so that a falling forecast is no evidence of a falling danger.</summary>
    internal bool IsBlind => Stale && ExpectsCompleteData;

    /// <summary>Since when data are missing, once that has lasted long enough to tell the offices. Most outages end sooner.</summary>
    internal DateTimeOffset? DataMissingSince => IsBlind && !(Time - DataAsOf < TimeSpan.FromMinutes(30)) ? DataAsOf ?? Now : null;

    internal Earthquake? FindEarthquake(string id) => StrongEarthquakes.FirstOrDefault(quake => quake.Id == id) ?? FindInCatalog(id);

    /// <summary>For an earthquake that <see cref="FindEarthquake"/> does not find. It may have become a blast, say.</summary>
    internal EarthquakeChange DescribeAbsence(AlertTrigger before) => IsInCatalog(before.Id)
        ? new EarthquakeChange(before.Id, before.Time, before.Magnitude)
        : EarthquakeChange.Withdrawal(before, StrongEarthquakes, FindMergeTarget(before.Id) is { } id ? FindEarthquake(id) : null);

    // Messages carry times to the millisecond, and an alert must act the same once it is read back from one.
    internal DateTimeOffset Now => DateTimeOffset.FromUnixTimeMilliseconds(Time.ToUnixTimeMilliseconds());

    /// <summary>
    /// Selects the forecasts for a rule's horizon. A rule on shaking gets those behind the maps, so that the two never disagree.
    /// </summary>
    internal Outlook For(AlertRule rule)
    {
        var candidates = rule.Metric == AlertMetric.Shaking && Shaking is not null ? Shaking.Forecasts : OtherHorizons;
        return candidates.Where(x => x.Horizon == rule.Horizon).ToList() is { Count: > 0 } forecasts
            ? this with { Forecasts = forecasts }
            : this;
    }
}
