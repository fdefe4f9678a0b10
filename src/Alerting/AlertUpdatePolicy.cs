using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting;

/// <summary>
/// Decides when an open alert sends its next message. Escalations and corrections go out at once. An easing must first last for the
/// update interval.
/// </summary>
internal sealed class AlertUpdatePolicy(AlertRule rule, AlertMessageFactory factory, Outlook outlook)
{
    // Growth is urgent when it adds a quarter to the alert's zone, or a cell above the lowest level. Growth of a tenth waits for the update
    // interval, and that of a few cells is not reported.
    private const double UrgentGrowth = 0.25;
    private const double NotableGrowth = 0.1;
    private const int MinGrowthCells = 40;

    // A level is left only below this share of its threshold.
    private const double LevelHysteresis = 0.75;
    private const double NotableMagnitudeDrop = 0.3;

    /// <summary>Null when nothing changes. <paramref name="hotspot"/> is null when no warm cell is left in the alert's area.</summary>
    public AlertDecision? Next(Alert alert, Hotspot? hotspot)
    {
        var last = alert.Message;
        if (hotspot is null && !outlook.Forecasts.Any(forecast => forecast.Grid.Region.Name == last.ModelRegion))
        {
            return Send(factory.End(alert, AlertReason.NoLongerMonitored));
        }

        if (last.Earthquakes.Select(FindCorrection).Max() is { } correction)
        {
            return Send(hotspot is null
                ? factory.End(alert, correction)
                : factory.Update(alert, hotspot, hotspot.Level(), correction));
        }

        if (hotspot is not null && FindEscalation(alert, hotspot) is { } reason)
        {
            var level = (AlertLevel)Math.Max((int)last.Level, (int)hotspot.Level());
            return Send(factory.Update(alert, hotspot, level, reason));
        }

        if (hotspot is not null && last.Provisional && !last.Earthquakes.Any(quake => outlook.Provisional.Contains(quake.Id)))
        {
            return Send(factory.Update(alert, hotspot, last.Level, AlertReason.Confirmed));
        }

        var isEasing = hotspot is null || hotspot.Level(LevelHysteresis) < last.Level;
        var easingSince = isEasing ? alert.EasingSince ?? outlook.Time : (DateTimeOffset?)null;
        if (outlook.Time - easingSince >= rule.UpdateInterval)
        {
            return Send(hotspot is null
                ? factory.End(alert, AlertReason.Faded)
                : factory.Update(alert, hotspot, hotspot.Level(), AlertReason.Eased));
        }

        var isReminderDue = outlook.Time - last.IssuedAt >= rule.MaxMessageInterval(last.IssuedAt - last.RaisedAt);
        if (hotspot is not null && !isEasing && isReminderDue)
        {
            return Send(factory.Update(alert, hotspot, last.Level, AlertReason.Renewed));
        }

        return easingSince == alert.EasingSince ? null : new AlertDecision(alert with { EasingSince = easingSince }, Send: false);
    }

    private static AlertDecision Send(Alert alert) => new(alert, Send: true);

    private AlertReason? FindEscalation(Alert alert, Hotspot hotspot)
    {
        if (hotspot.Level() > alert.Message.Level)
        {
            return AlertReason.Escalated;
        }

        var newCells = hotspot.IsHot ? hotspot.Cells.Where(evaluation => !alert.Zone.Contains(evaluation.Cell)).ToList() : [];
        var isStrong = hotspot.StrongEarthquakes.ExceptBy(alert.Message.Earthquakes.Select(x => x.Id), quake => quake.Id).Any();
        var isUrgent = newCells.Count >= Math.Max(MinGrowthCells, UrgentGrowth * alert.Zone.Count)
            || newCells.Exists(evaluation => isStrong || evaluation.Level() > AlertLevel.Elevated);
        var isNotable = newCells.Count >= Math.Max(MinGrowthCells, NotableGrowth * alert.Zone.Count);
        if (isUrgent || (isNotable && outlook.Time - alert.Message.IssuedAt >= rule.UpdateInterval))
        {
            return AlertReason.Extended;
        }

        return isStrong ? AlertReason.StrongEarthquake : null;
    }

    /// <summary>Checks whether an earthquake behind the last message has since been withdrawn, reduced in magnitude or moved.</summary>
    private AlertReason? FindCorrection(AlertTrigger trigger)
    {
        var current = outlook.Forecasts
            .SelectMany(forecast => forecast.Events.Reverse().TakeWhile(quake => quake.Time > trigger.Time.AddDays(-1)))
            .FirstOrDefault(quake => quake.Id == trigger.Id);
        if (current is null)
        {
            return outlook.IsInCatalog(trigger.Id) ? AlertReason.TriggerRevised : AlertReason.TriggerWithdrawn;
        }

        var movedKm = current.Epicentre.DistanceKm(new GeoPoint(trigger.Latitude, trigger.Longitude));
        return trigger.Magnitude - current.Magnitude > NotableMagnitudeDrop - 1e-6 || movedKm > rule.RadiusKm
            ? AlertReason.TriggerRevised
            : null;
    }
}
