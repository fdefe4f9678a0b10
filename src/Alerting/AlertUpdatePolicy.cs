using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting;

/// <summary>
/// Decides when an open alert sends its next message. Escalations and corrections go out at once. An easing must first last for the
/// update interval, and on complete data: while the monitor is blind, an alert neither eases nor fades. Nor does one that an operator
/// holds open.
/// </summary>
internal sealed class AlertUpdatePolicy(AlertRule rule, AlertMessageFactory factory, Outlook outlook, AlertRulings rulings)
{
    // Growth is urgent when it adds a quarter to the alert's zone, or a cell above the lowest level. Growth of a tenth waits for the update
    // interval, and that of a few cells is not reported.
    private const double UrgentGrowth = 0.25;
    private const double NotableGrowth = 0.1;
    private const int MinGrowthCells = 40;

    // A level is left only below this share of its threshold.
    private const double LevelHysteresis = 0.75;
    private const double NotableMagnitudeDrop = 0.3;

    // After a smaller drop it is still a strong earthquake, and the alert was a true one.
    private const double FalseAlarmMagnitudeDrop = 1;

    // After a move of more radii, the alert was for the wrong place.
    private const double FalseAlarmMoveRadii = 2;

    // A smaller shift of the origin time hardly changes the forecast.
    private static readonly TimeSpan NotableShift = TimeSpan.FromHours(1);

    /// <summary>Null when nothing changes. <paramref name="hotspot"/> is null when no warm cell is left in the alert's area.</summary>
    public AlertDecision? Next(Alert alert, Hotspot? hotspot)
    {
        var last = alert.Message;
        if (hotspot is null && !outlook.Forecasts.Any(forecast => forecast.Grid.Region.Name == last.ModelRegion))
        {
            return Send(factory.End(alert, AlertReason.NoLongerMonitored));
        }

        if (FindChanges(last, hotspot) is [_, ..] changes)
        {
            var corrected = Correct(alert, hotspot, changes);
            return Send(corrected with { Message = corrected.Message with { Changes = changes } });
        }

        if (hotspot is not null && FindEscalation(alert, hotspot) is { } reason)
        {
            var level = (AlertLevel)Math.Max((int)last.Level, (int)hotspot.Level());
            var escalated = factory.Update(alert, hotspot, level, reason);
            return Send(escalated with { Message = escalated.Message with { Changes = FindRestored(last, escalated.Message) } });
        }

        if (hotspot is not null && last.Provisional && !last.Earthquakes.Any(quake => outlook.Provisional.Contains(quake.Id)))
        {
            return Send(factory.Update(alert, hotspot, last.Level, AlertReason.Confirmed));
        }

        var isEasing = hotspot is null || hotspot.Level(LevelHysteresis) < last.Level;
        var isReminderDue = outlook.Time - last.IssuedAt >= rule.MaxMessageInterval(last.IssuedAt - last.RaisedAt);

        // Offices are told when the monitor goes blind, and when it has data again.
        var isBlindnessNews = (outlook.DataMissingSince is null) != (last.DataMissingSince is null);
        if (hotspot is not null && !isEasing && (isReminderDue || isBlindnessNews))
        {
            return Send(factory.Update(alert, hotspot, last.Level, AlertReason.Renewed));
        }

        if (outlook.IsBlind)
        {
            if (outlook.DataMissingSince is not null && (isReminderDue || isBlindnessNews))
            {
                // The last figures may be far below the level, which only the hold explains.
                var repeated = factory.Repeat(alert, AlertReason.Renewed);
                var ruling = last.Ruling is null ? null : rulings.FindHold(alert, outlook.Time);
                return Send(repeated with { Message = repeated.Message with { Ruling = ruling } });
            }

            // A short outage must not restart the wait for an easing, or frequent ones would keep the alert open for ever.
            return null;
        }

        // The wait for an easing runs during a hold too, so that the level ends when the offices were told that it would.
        var easingSince = isEasing ? alert.EasingSince ?? outlook.Time : (DateTimeOffset?)null;
        if (isEasing && rulings.FindHold(alert, outlook.Time) is { } hold)
        {
            // Offices are told when the hold begins to matter.
            if (isReminderDue || isBlindnessNews || hold != last.Ruling)
            {
                return Send(factory.Hold(alert, AlertReason.Renewed, hold) with { EasingSince = easingSince });
            }
        }
        else if (outlook.Time - easingSince >= rule.UpdateInterval)
        {
            return Send(hotspot is null
                ? factory.End(alert, AlertReason.Faded)
                : factory.Update(alert, hotspot, hotspot.Level(), AlertReason.Eased));
        }

        return easingSince == alert.EasingSince ? null : new AlertDecision(alert with { EasingSince = easingSince }, Send: false);
    }

    private static AlertDecision Send(Alert alert) => new(alert, Send: true);

    /// <summary>An earthquake that returns after its withdrawal must not read as another one.</summary>
    private static List<EarthquakeChange>? FindRestored(AlertMessage last, AlertMessage next)
    {
        var restored = (last.Changes ?? []).Where(change => change.Withdrawn && next.Earthquakes.Any(quake => quake.Id == change.Id))
            .Select(change => new EarthquakeChange(change.Id, change.Time, change.Magnitude) { Restored = true })
            .ToList();
        return restored.Count > 0 ? restored : null;
    }

    private AlertReason? FindEscalation(Alert alert, Hotspot hotspot)
    {
        // The last message of a hold said that the forecast was below the level, so a return to the level is news too.
        if (hotspot.Level() > alert.Message.Level || (alert.Message.Ruling is not null && hotspot.Level() == alert.Message.Level))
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

    private Alert Correct(Alert alert, Hotspot? hotspot, List<EarthquakeChange> changes)
    {
        var last = alert.Message;
        var reason = changes.TrueForAll(change => change.Withdrawn) ? AlertReason.TriggerWithdrawn : AlertReason.TriggerRevised;
        var triggerStands = last.Trigger is { } trigger && trigger.Magnitude - Revise(trigger)?.Magnitude < FalseAlarmMagnitudeDrop;

        var hasLostLevel = !(hotspot?.Level() >= last.Level);
        if (hasLostLevel && rulings.FindHold(alert, outlook.Time) is { } hold)
        {
            return factory.Hold(alert, reason, hold, Revise);
        }

        // The forecast may be lower because time has passed, or because data are missing. The correction must not take the credit.
        var mayHaveDecayed = outlook.DataMissingSince is not null || (hotspot is null && alert.EasingSince is not null);
        if (triggerStands && mayHaveDecayed && hasLostLevel)
        {
            return factory.Repeat(alert, reason, Revise);
        }

        if (hotspot is not null)
        {
            return factory.Update(alert, hotspot, hotspot.Level(), reason);
        }

        // A small revision can take the last warm cell from a true alert that has decayed. It then fades in its own time.
        var hasMovedAway = changes.Exists(change => change.Id == last.Trigger?.Id && change.MovedKm > FalseAlarmMoveRadii * rule.RadiusKm);
        return triggerStands && !hasMovedAway ? factory.Lower(alert, reason, Revise) : factory.End(alert, reason);

        AlertTrigger? Revise(AlertTrigger quake) => FindModelled(quake) is { } current ? AlertTrigger.From(current) : null;
    }

    /// <summary>An earthquake that the last message did not name matters only if the alert no longer reaches its level.</summary>
    private List<EarthquakeChange> FindChanges(AlertMessage last, Hotspot? hotspot)
    {
        var hasLostLevel = hotspot is null || !hotspot.IsHot || hotspot.Level() < last.Level;
        var earthquakes = hasLostLevel ? last.Earthquakes.Concat(last.ContributingEarthquakes ?? []) : last.Earthquakes;
        return [.. earthquakes.Select(FindChange).OfType<EarthquakeChange>()];
    }

    private Earthquake? FindModelled(AlertTrigger trigger) => outlook.Forecasts
        .SelectMany(forecast => forecast.Events.Reverse().TakeWhile(quake => quake.Time > trigger.Time.AddDays(-1)))
        .FirstOrDefault(quake => quake.Id == trigger.Id);

    /// <summary>Checks whether an earthquake has since been withdrawn, reduced in magnitude, moved, or left out of the model.</summary>
    private EarthquakeChange? FindChange(AlertTrigger trigger)
    {
        if (FindModelled(trigger) is { } modelled)
        {
            var movedKm = modelled.Epicentre.DistanceKm(new GeoPoint(trigger.Latitude, trigger.Longitude));
            var isNotable = trigger.Magnitude - modelled.Magnitude > NotableMagnitudeDrop - 1e-6
                || movedKm > rule.RadiusKm
                || (modelled.Time - trigger.Time).Duration() >= NotableShift;
            return isNotable ? EarthquakeChange.Compare(trigger, modelled) : null;
        }

        if (outlook.FindEarthquake(trigger.Id) is not { } current)
        {
            return outlook.DescribeAbsence(trigger);
        }

        var isTooDeep = outlook.Forecasts.Any(forecast => current.DepthKm > forecast.Model.ForecastRange.MaxDepthKm);
        return EarthquakeChange.Compare(trigger, current) with
        {
            NewDepthKm = isTooDeep ? current.DepthKm : null,
            TooDeepForModel = isTooDeep,
        };
    }
}
