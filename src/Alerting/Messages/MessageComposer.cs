using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Rules;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Alerting.Messages;

/// <summary>Writes the messages for decisions made on one outlook.</summary>
internal sealed class MessageComposer(AlertRule rule, Gazetteer gazetteer, bool exercise, Outlook outlook)
{
    // Messages carry times to the millisecond, and an alert must act the same once it is read back from one.
    private readonly DateTimeOffset _now = DateTimeOffset.FromUnixTimeMilliseconds(outlook.Time.ToUnixTimeMilliseconds());

    /// <summary>The id is made of the time and the peak, so a replay gives the same one.</summary>
    public Alert Raise(Hotspot hotspot)
    {
        var (peak, region) = (hotspot.Peak.Cell.Centre, hotspot.Peak.Forecast.Grid.Region.Name);
        var place = Invariant($"{Math.Abs(peak.Latitude) * 100:000}{(peak.Latitude < 0 ? 'S' : 'N')}")
            + Invariant($"{Math.Abs(peak.Longitude) * 100:000}{(peak.Longitude < 0 ? 'W' : 'E')}");
        return Describe(hotspot, Invariant($"{region}-{_now.UtcDateTime:yyyyMMdd'T'HHmmssfff}-{place}"), rule.LevelOf(hotspot.Value));
    }

    public Alert Update(Alert alert, Hotspot hotspot, AlertLevel level, AlertReason reason)
    {
        var (last, next) = (alert.Message, Describe(hotspot, alert.Message.AlertId, level, alert.Zone));
        var message = next.Message with
        {
            Sequence = last.Sequence + 1,
            Kind = AlertKind.Updated,
            Reason = reason,
            Region = last.Region,
            RaisedAt = last.RaisedAt,
        };

        // A correction takes back the area that the wrong report made.
        var isCorrection = reason is AlertReason.TriggerRevised or AlertReason.TriggerWithdrawn;
        return new Alert(message, isCorrection ? next.Zone : next.Zone.Union(alert.Zone).ToHashSet());
    }

    /// <summary>The last area and peak again, with today's figures there.</summary>
    public Alert End(Alert alert, AlertReason reason, string? mergedInto = null)
    {
        var last = alert.Message;
        var forecast = outlook.Forecasts.FirstOrDefault(x => x.Grid.Region.Name == last.ModelRegion);
        var reading =
            forecast?.Grid.Cells.IndexOf(new GeoPoint(last.Latitude, last.Longitude)) is { } i ? CellReading.At(forecast, i, rule) : null;
        var message = last with
        {
            Sequence = last.Sequence + 1,
            Kind = reason is AlertReason.TriggerWithdrawn or AlertReason.TriggerRevised ? AlertKind.Cancelled : AlertKind.Cleared,
            Reason = reason,
            IssuedAt = _now,
            Probability = (reading?.Probability ?? 0).ToSignificant(4),
            RatePerDayPerKm2 = (reading?.Intensity ?? 0).ToSignificant(4),
            MergedInto = mergedInto,
            ModelVersion = forecast?.Model.Version ?? last.ModelVersion,
            CatalogRevision = outlook.CatalogRevision,
            Stale = outlook.Stale,
        };
        return new Alert(message, alert.Zone);
    }

    private Alert Describe(Hotspot hotspot, string alertId, AlertLevel level, IReadOnlySet<WorldCell>? zone = null)
    {
        var (peak, forecast) = (hotspot.Peak, hotspot.Peak.Forecast);
        var trigger = forecast.MainTrigger(peak.Cell.Centre, rule.RadiusKm);
        var growth = hotspot.Readings.Where(reading => zone?.Contains(reading.Cell) == false).MaxBy(reading => reading.Value(rule));
        Earthquake?[] grounds = [trigger, growth?.Forecast.MainTrigger(growth.Cell.Centre, rule.RadiusKm, 1), .. hotspot.StrongEarthquakes];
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
            Place = gazetteer.Describe(peak.Cell.Centre),
            Probability = peak.Probability.ToSignificant(4),
            UsualProbability = peak.UsualProbability.ToSignificant(4),
            RatePerDayPerKm2 = peak.Intensity.ToSignificant(4),
            Magnitude = rule.Magnitude,
            RadiusKm = rule.RadiusKm,
            HorizonHours = rule.Horizon.TotalHours,
            Trigger = trigger is null ? null : AlertTrigger.Of(trigger),
            Earthquakes = [.. grounds.OfType<Earthquake>().Distinct().OrderDescending(Earthquake.ByTime).Select(AlertTrigger.Of)],
            ModelRegion = forecast.Grid.Region.Name,
            ModelVersion = forecast.Model.Version,
            CatalogRevision = outlook.CatalogRevision,
            Stale = outlook.Stale,
            Exercise = exercise,
            Area = AreaOutline.Of(hotspot.Area),
        };
        return new Alert(message, hotspot.Area);
    }
}
