using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Tuning;

/// <summary>The performance of one alert rule over a period.</summary>
/// <param name="Rule">Its name.</param>
/// <param name="AlertsPerYear">Alerts raised.</param>
/// <param name="TopLevelPerYear">Alerts that ever reached the top level.</param>
/// <param name="MessagesPerYear">Messages of every kind.</param>
/// <param name="Flaps">
/// Alerts raised again, or levels raised again, within a day of ending or easing, with no earthquake in between.
/// </param>
/// <param name="SpaceTimeShare">The share of the regions' area and the period that lay under an alert.</param>
/// <param name="Hits">For M5 and M6.</param>
public sealed record RuleScore(
    string Rule,
    double AlertsPerYear,
    double TopLevelPerYear,
    double MessagesPerYear,
    int Flaps,
    double SpaceTimeShare,
    IReadOnlyList<HitRate> Hits)
{
    private const double NearKm = 100;

    /// <summary>
    /// Messages come oldest first, and take effect after <paramref name="lag"/>. Earthquakes are the modelled ones in the regions.
    /// </summary>
    public static RuleScore Of(
        string rule, IEnumerable<AlertMessage> all, IReadOnlyList<Earthquake> earthquakes, TimeWindow period, double areaKm2, TimeSpan lag)
    {
        var messages = all.Where(message => message.Rule == rule).ToList();
        var alerts = messages.GroupBy(message => message.AlertId).Select(alert => alert.ToList()).ToList();
        var intervals = alerts.SelectMany(alert => alert.Select((message, i) => (Message: message, Next: alert.ElementAtOrDefault(i + 1))))
            .Where(x => x.Message.Kind is AlertKind.Raised or AlertKind.Updated)
            .Select(x => (Area: x.Message.ToTerritory(), Period: InForce(x.Message.IssuedAt + lag, x.Next?.IssuedAt + lag, period)))
            .ToList();
        var years = period.Days / 365.25;
        return new RuleScore(
            rule,
            Math.Round(alerts.Count / years, 1),
            Math.Round(alerts.Count(alert => alert.Exists(message => message.Level == AlertLevel.VeryHigh)) / years, 1),
            Math.Round(messages.Count / years, 1),
            messages.Count(message => IsFlap(message, messages, earthquakes)),
            (intervals.Sum(interval => interval.Area.AreaKm2 * interval.Period.Days) / (areaKm2 * period.Days)).ToSignificant(3),
            [Hit(5), Hit(6)]);

        HitRate Hit(double magnitude)
        {
            var targets = earthquakes.Where(quake => quake.Magnitude >= magnitude && period.Contains(quake.Time)).ToList();
            var inside = targets.Count(quake =>
                intervals.Exists(interval =>
                    interval.Period.From < quake.Time && quake.Time <= interval.Period.To && interval.Area.Contains(quake.Epicentre)));
            return new HitRate(magnitude, targets.Count, inside);
        }
    }

    private static TimeWindow InForce(DateTimeOffset from, DateTimeOffset? to, TimeWindow period) =>
        new(from < period.To ? from : period.To, to < period.To ? to.Value : period.To);

    private static bool IsFlap(AlertMessage rise, List<AlertMessage> messages, IReadOnlyList<Earthquake> earthquakes)
    {
        var peak = new GeoPoint(rise.Latitude, rise.Longitude);
        return rise.Reason is AlertReason.NewHotspot or AlertReason.Escalated && messages.Exists(fall =>
            fall.Reason is AlertReason.Faded or AlertReason.Eased
            && (rise.IssuedAt - fall.IssuedAt).TotalDays is > 0 and < 1
            && peak.DistanceKm(new GeoPoint(fall.Latitude, fall.Longitude)) < NearKm
            && !earthquakes.Any(quake =>
                quake.Time > fall.IssuedAt.AddHours(-1) && quake.Time <= rise.IssuedAt && quake.Epicentre.DistanceKm(peak) < 2 * NearKm));
    }
}
