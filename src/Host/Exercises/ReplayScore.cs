using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Tuning;
using Aftershock.Host.Settings;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Exercises;

internal static class ReplayScore
{
    /// <summary>Scores each rule on the earthquakes in the regions and the period. An alert counts from a lag after its issue.</summary>
    public static List<RuleScore> Compute(
        MonitorSettings settings, List<AlertMessage> alerts, IEnumerable<Earthquake> earthquakes, TimeWindow period, TimeSpan lag)
    {
        var targets = earthquakes.Where(x => period.Contains(x.Time) && settings.Regions.OwnerOf(x.Epicentre) is not null).ToList();
        var areaKm2 = settings.Regions.Sum(region => new RegionGrid(region, 0).AreaKm2);
        return [.. settings.Alerting.Rules.Select(rule => RuleScore.Of(rule.Name, alerts, targets, period, areaKm2, lag))];
    }
}
