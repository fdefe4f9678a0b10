using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using static System.FormattableString;

namespace Aftershock.Alerting;

/// <summary>Creates the alert messages for the decisions made on one forecast snapshot.</summary>
internal sealed class AlertMessageFactory(AlertRule rule, PlaceDescriber places, bool exercise, Outlook outlook)
{
    // Messages name the regencies that an office with the default reach would be sent the alert for.
    private const double RegencyReachKm = 100;

    // An earthquake this far above the rule's magnitude can lift an alert by a level.
    private const double ContributingMagnitudeMargin = 0.5;

    private readonly DateTimeOffset _now = outlook.Now;
    private ShakingField? _shaking;

    /// <summary>The id is made of the time and the peak, so a replay gives the same one.</summary>
    public Alert Raise(Hotspot hotspot)
    {
        var peak = hotspot.Peak.Cell.Centre;
        var region = hotspot.Peak.Forecast.Grid.Region.Name;
        var place = Invariant($"{Math.Abs(peak.Latitude) * 100:000}{(peak.Latitude < 0 ? 'S' : 'N')}")
            + Invariant($"{Math.Abs(peak.Longitude) * 100:000}{(peak.Longitude < 0 ? 'W' : 'E')}");
        var name = rule.Name == AlertRule.DefaultName ? region : $"{region}-{rule.Name}";
        var alert = Describe(hotspot, Invariant($"{name}-{_now.UtcDateTime:yyyyMMdd'T'HHmmssfff}-{place}"), hotspot.Level());
        return alert with { Message = alert.Message with { ContributingEarthquakes = FindContributing(alert.Message, null) } };
    }

    public Alert Update(Alert alert, Hotspot hotspot, AlertLevel level, AlertReason reason)
    {
        var last = alert.Message;
        var next = Describe(hotspot, alert.Message.AlertId, level, alert.Zone);
        var message = next.Message with
        {
            Sequence = last.Sequence + 1,
            Kind = AlertKind.Updated,
            Reason = reason,
            Region = last.Region,
            RaisedAt = last.RaisedAt,
            NextUpdateAt = NextUpdateAt(last.RaisedAt),
            ContributingEarthquakes = FindContributing(next.Message, last),
        };

        // A correction takes back the area that the wrong report made.
        var isCorrection = reason is AlertReason.TriggerRevised or AlertReason.TriggerWithdrawn;
        return new Alert(message, isCorrection ? next.Zone : next.Zone.Union(alert.Zone).ToHashSet());
    }

    /// <summary>Keeps the last message's level, area and figures, when the forecast is lower but that is no evidence.</summary>
    /// <param name="alert">The open alert.</param>
    /// <param name="reason">Why a message is due.</param>
    /// <param name="revise">In a correction, gives each earthquake as it now is, or null if the alert no longer rests on it.</param>
    public Alert Repeat(Alert alert, AlertReason reason, Func<AlertTrigger, AlertTrigger?>? revise = null)
    {
        revise ??= quake => quake;
        var last = alert.Message;
        var message = last with
        {
            Sequence = last.Sequence + 1,
            Kind = AlertKind.Updated,
            Reason = reason,
            IssuedAt = _now,
            NextUpdateAt = NextUpdateAt(last.RaisedAt),
            Trigger = last.Trigger is null ? null : revise(last.Trigger),
            Earthquakes = [.. last.Earthquakes.Select(revise).OfType<AlertTrigger>()],
            ContributingEarthquakes = NullIfEmpty(last.ContributingEarthquakes?.Select(revise).OfType<AlertTrigger>()),
            Changes = null,
            Ruling = null,
            Stale = outlook.Stale,
            DataMissingSince = outlook.DataMissingSince,
        };
        return new Alert(message, alert.Zone, outlook.DataMissingSince is null ? alert.EasingSince : null);
    }

    /// <summary>Keeps the last message's level and area on an operator's word, with the current figures for its peak.</summary>
    public Alert Hold(Alert alert, AlertReason reason, AlertRuling hold, Func<AlertTrigger, AlertTrigger?>? revise = null)
    {
        var repeated = Repeat(alert, reason, revise);
        return repeated with { Message = WithCurrentFigures(repeated.Message) with { Ruling = hold } };
    }

    /// <summary>Corrects an alert that has no warm cell left. It keeps its area, at the lowest level, with the current figures.</summary>
    public Alert Lower(Alert alert, AlertReason reason, Func<AlertTrigger, AlertTrigger?> revise)
    {
        var repeated = Repeat(alert, reason, revise);
        return repeated with { Message = WithCurrentFigures(repeated.Message) with { Level = AlertLevel.Elevated } };
    }

    public Alert Cancel(Alert alert, AlertRuling cancellation)
    {
        var ended = End(alert, AlertReason.CancelledByOperator);
        return ended with { Message = ended.Message with { Ruling = cancellation } };
    }

    /// <summary>Ends an alert. The message repeats the last area and peak, with the current figures for that peak.</summary>
    public Alert End(Alert alert, AlertReason reason, string? mergedInto = null)
    {
        var isCancelled = reason is AlertReason.TriggerWithdrawn or AlertReason.TriggerRevised or AlertReason.CancelledByOperator;
        var message = WithCurrentFigures(alert.Message) with
        {
            Sequence = alert.Message.Sequence + 1,
            Kind = isCancelled ? AlertKind.Cancelled : AlertKind.Cleared,
            Reason = reason,
            IssuedAt = _now,
            NextUpdateAt = null,
            Provisional = false,
            MergedInto = mergedInto,
            ContributingEarthquakes = null,
            Changes = null,
            Ruling = null,
            DataMissingSince = null,
        };
        return new Alert(message, alert.Zone);
    }

    private static List<AlertTrigger>? NullIfEmpty(IEnumerable<AlertTrigger>? earthquakes) =>
        earthquakes?.ToList() is [_, ..] list ? list : null;

    private AlertMessage WithCurrentFigures(AlertMessage last)
    {
        var forecast = outlook.Forecasts.FirstOrDefault(x => x.Grid.Region.Name == last.ModelRegion);
        var evaluation = forecast?.Grid.Cells.IndexOf(new GeoPoint(last.Latitude, last.Longitude)) is { } i
            ? CellEvaluation.At(forecast, i, rule, outlook.Shaking)
            : null;
        return last with
        {
            Probability = (evaluation?.Probability ?? 0).ToSignificant(4),
            RatePerDayPerKm2 = (evaluation?.Intensity ?? 0).ToSignificant(4),
            Shaking = [],
            Value = evaluation?.Value.ToSignificant(4),
            ModelVersion = forecast?.Model.Version ?? last.ModelVersion,
            CatalogRevision = outlook.CatalogRevision,
            Stale = outlook.Stale,
        };
    }

    /// <summary>
    /// The earthquakes that the level may rest on, beside those that the message names. They are found when the level is reached, and
    /// kept until it falls, for a week at most. An earthquake reaches 100 km at M6.5, and ten times as far at M8.5.
    /// </summary>
    private List<AlertTrigger>? FindContributing(AlertMessage message, AlertMessage? last)
    {
        if (message.Level < last?.Level)
        {
            return null;
        }

        var peak = new GeoPoint(message.Latitude, message.Longitude);
        var earlierIds = last?.Earthquakes.Concat(last.ContributingEarthquakes ?? []).Select(quake => quake.Id).ToHashSet() ?? [];
        var isNewLevel = message.Level != last?.Level;
        var candidates = outlook.Forecasts
            .SelectMany(forecast => forecast.Events.Reverse().TakeWhile(quake => (_now - quake.Time).TotalDays < 7))
            .Where(quake => quake.Magnitude >= rule.Magnitude + ContributingMagnitudeMargin)
            .Where(quake => earlierIds.Contains(quake.Id) || (isNewLevel && (_now - quake.Time).TotalDays < 1))
            .Where(quake => quake.Epicentre.DistanceKm(peak) <= rule.RadiusKm + (100 * Math.Pow(10, (quake.Magnitude - 6.5) / 2)));
        return NullIfEmpty(candidates.ExceptBy(message.Earthquakes.Select(x => x.Id), quake => quake.Id).Select(AlertTrigger.From));
    }

    private Alert Describe(Hotspot hotspot, string alertId, AlertLevel level, IReadOnlySet<WorldCell>? zone = null)
    {
        var peak = hotspot.Peak;
        var forecast = hotspot.Peak.Forecast;
        var trigger = forecast.MainTrigger(peak.Cell.Centre, rule.RadiusKm);
        var growth = hotspot.Cells.Where(evaluation => zone?.Contains(evaluation.Cell) == false).MaxBy(evaluation => evaluation.Value);
        var growthTrigger = growth?.Forecast.MainTrigger(growth.Cell.Centre, rule.RadiusKm, 1);
        Earthquake?[] causes = [trigger, growthTrigger, .. hotspot.StrongEarthquakes];
        var towns = places.Towns(peak.Cell.Centre);
        var message = new AlertMessage
        {
            AlertId = alertId,
            Sequence = 1,
            Kind = AlertKind.Raised,
            Reason = AlertReason.NewHotspot,
            Level = level,
            Region = forecast.Grid.Region.Name,
            RaisedAt = _now,
            IssuedAt = _now,
            Latitude = peak.Cell.Centre.Latitude,
            Longitude = peak.Cell.Centre.Longitude,
            NextUpdateAt = NextUpdateAt(_now),
            Place = Gazetteer.Describe(peak.Cell.Centre, towns),
            Towns = towns,
            Shaking = ShakingIn(towns),
            Rule = rule.Name,
            Metric = rule.Metric,
            Value = peak.Value.ToSignificant(4),
            Probability = peak.Probability.ToSignificant(4),
            UsualProbability = peak.UsualProbability.ToSignificant(4),
            RatePerDayPerKm2 = peak.Intensity.ToSignificant(4),
            Magnitude = rule.Magnitude,
            RadiusKm = rule.RadiusKm,
            HorizonHours = rule.Horizon.TotalHours,
            Trigger = trigger is null ? null : AlertTrigger.From(trigger),
            Earthquakes = [.. causes.OfType<Earthquake>().Distinct().OrderDescending(Earthquake.ByTime).Select(AlertTrigger.From)],
            ModelRegion = forecast.Grid.Region.Name,
            ModelVersion = forecast.Model.Version,
            CatalogRevision = outlook.CatalogRevision,
            Stale = outlook.Stale,
            DataMissingSince = outlook.DataMissingSince,
            Provisional = causes.Any(quake => quake is not null && outlook.Provisional.Contains(quake.Id)),
            Exercise = exercise,
            Area = AreaOutline.FromCells(hotspot.Area),
        };
        var regencies = places.DistrictsNear(message.ToTerritory, peak.Cell.Centre, RegencyReachKm);
        return new Alert(message with { Regencies = regencies }, hotspot.Area);
    }

    private List<TownShaking> ShakingIn(IReadOnlyList<NearbyTown> towns)
    {
        _shaking ??= outlook.ShakingModel?.Prepare([.. outlook.Forecasts.Select(forecast => new[] { forecast })]);
        return
        [
            .. towns.SelectMany(town => (_shaking?.At(town.Place) ?? [])
                .Select(x => new TownShaking(town.Name, x.Mmi, x.Probability, x.UsualProbability))),
        ];
    }

    /// <summary>
    /// The latest time of the next message, rounded up to the hour. A reminder that falls due during an easing waits for up to one update
    /// interval.
    /// </summary>
    private DateTimeOffset NextUpdateAt(DateTimeOffset raisedAt)
    {
        var latest = _now + rule.MaxMessageInterval(_now - raisedAt) + rule.UpdateInterval;
        return latest.AddTicks(TimeSpan.TicksPerHour - (latest.UtcTicks % TimeSpan.TicksPerHour));
    }
}
