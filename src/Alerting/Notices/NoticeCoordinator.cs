using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Alerting.Notices;

/// <summary>Compares the recent strong earthquakes with the notices given. Like the alerts' coordinator, it keeps no state.</summary>
public sealed class NoticeCoordinator(
    NoticeRule rule, AlertRule question, Gazetteer gazetteer, IReadOnlyList<District> districts, bool exercise)
{
    private const double NotableMagnitudeChange = 0.3;
    private const double NotableMoveKm = 50;
    private const double NotableDepthChangeKm = 30;
    private const double RegencyReachKm = 100;

    // An earthquake that is received later than this gets no notice, so that a first download sends none for the past.
    private static readonly TimeSpan MaxEventAge = TimeSpan.FromDays(1);

    private readonly PlaceDescriber _places = new(gazetteer, districts);

    /// <summary>The messages that are due, given the latest of each recent notice.</summary>
    public IReadOnlyList<Notice> Decide(Outlook outlook, IReadOnlyCollection<Notice> latest)
    {
        var newNotices = outlook.StrongEarthquakes
            .Where(quake => quake.Magnitude >= rule.MinMagnitude - 1e-6 && !(quake.DepthKm > rule.MaxDepthKm))
            .Where(quake => outlook.Time - quake.Time <= MaxEventAge)
            .ExceptBy(latest.Select(notice => notice.EventId), quake => quake.Id)
            .Select(quake => Describe(quake, outlook));
        return [.. latest.Select(notice => FindCorrection(notice, outlook)).Concat(newNotices).OfType<Notice>()];
    }

    private Notice? FindCorrection(Notice last, Outlook outlook)
    {
        var isCancelled = last.Kind == NoticeKind.Cancelled;
        if (outlook.StrongEarthquakes.FirstOrDefault(x => x.Id == last.EventId) is not { } quake)
        {
            return isCancelled || HasAgedOut(last, outlook) ? null : Cancel(last, outlook);
        }

        var hasChanged = isCancelled ? quake.Magnitude >= rule.MinMagnitude - 1e-6 : HasChanged(last, quake, outlook);
        if (!hasChanged)
        {
            return null;
        }

        if (Describe(quake, outlook) is { } revised)
        {
            return revised with
            {
                NoticeId = last.NoticeId,
                Sequence = last.Sequence + 1,
                Kind = NoticeKind.Updated,
                Changes = [Compare(last, quake, outlook) with { Restored = isCancelled }],
            };
        }

        // The epicentre has moved out of the regions.
        return isCancelled ? null : Cancel(last, outlook);
    }

    /// <summary>
    /// An earthquake leaves the list of strong ones a week after its latest origin time, which may be earlier than the notice's.
    /// That is no withdrawal.
    /// </summary>
    private static bool HasAgedOut(Notice last, Outlook outlook)
    {
        var timeLeft = last.Time + NoticeRule.CorrectionPeriod - outlook.Time;
        return timeLeft < TimeSpan.Zero
            || (timeLeft < MaxEventAge && outlook.IsInCatalog(last.EventId)
                && !(outlook.FindInCatalog(last.EventId)?.Magnitude < NoticeRule.LeastMagnitude));
    }

    private static bool HasChanged(Notice last, Earthquake quake, Outlook outlook) =>
        Math.Abs(quake.Magnitude - last.Magnitude) > NotableMagnitudeChange - 1e-6
        || quake.Epicentre.DistanceKm(new GeoPoint(last.Latitude, last.Longitude)) > NotableMoveKm
        || EarthquakeChange.IsShifted(last.Time, quake.Time)
        || Math.Abs(quake.DepthKm - last.DepthKm ?? 0) >= NotableDepthChangeKm
        || IsTooDeep(quake.DepthKm, outlook) != IsTooDeep(last.DepthKm, outlook)
        || (last.Provisional && !outlook.Provisional.Contains(quake.Id));

    private static bool IsTooDeep(double? depthKm, Outlook outlook) =>
        outlook.Forecasts.Any(forecast => depthKm > forecast.Model.ForecastRange.MaxDepthKm);

    private static AlertTrigger ToTrigger(Notice last) => new(last.EventId, last.Time, last.Latitude, last.Longitude, last.Magnitude);

    private static EarthquakeChange Compare(Notice last, Earthquake quake, Outlook outlook) =>
        EarthquakeChange.Compare(ToTrigger(last), quake) with
        {
            NewDepthKm = quake.DepthKm == last.DepthKm ? null : quake.DepthKm,
            TooDeepForModel = IsTooDeep(quake.DepthKm, outlook),
        };

    private static Notice Cancel(Notice last, Outlook outlook)
    {
        var change = outlook.FindEarthquake(last.EventId) is { } quake
            ? Compare(last, quake, outlook)
            : outlook.DescribeAbsence(ToTrigger(last));
        return last with
        {
            Sequence = last.Sequence + 1,
            Kind = NoticeKind.Cancelled,
            IssuedAt = outlook.Now,
            CatalogRevision = outlook.CatalogRevision,
            Changes = [change],
        };
    }

    /// <summary>Creates the first notice of an earthquake. Null outside the regions.</summary>
    private Notice? Describe(Earthquake quake, Outlook outlook)
    {
        if (outlook.Forecasts.FirstOrDefault(x => x.Grid.Region.Contains(quake.Epicentre)) is not { } forecast
            || forecast.Grid.Cells.IndexOf(quake.Epicentre) is not { } cell)
        {
            return null;
        }

        var (probability, usual) = forecast.ChancesWithin(cell, question.RadiusKm, question.Magnitude);
        var towns = _places.Towns(quake.Epicentre);
        return new Notice
        {
            NoticeId = Invariant($"notice-{quake.Time.UtcDateTime:yyyyMMdd'T'HHmmss}-{quake.Id}"),
            Sequence = 1,
            Kind = NoticeKind.Issued,
            Region = forecast.Grid.Region.Name,
            IssuedAt = outlook.Now,
            EventId = quake.Id,
            Time = quake.Time,
            Latitude = quake.Epicentre.Latitude,
            Longitude = quake.Epicentre.Longitude,
            DepthKm = quake.DepthKm,
            Magnitude = quake.Magnitude,
            Place = Gazetteer.Describe(quake.Epicentre, towns),
            Towns = towns,
            Regencies = _places.DistrictsNear(() => new Territory(quake.Epicentre, 0), quake.Epicentre, RegencyReachKm),
            Modelled = forecast.Events.Contains(quake),
            Forecast = new NoticeForecast(
                question.Magnitude, question.RadiusKm, forecast.Horizon.TotalHours, probability.ToSignificant(4), usual.ToSignificant(4)),
            ModelVersion = forecast.Model.Version,
            CatalogRevision = outlook.CatalogRevision,
            Stale = outlook.Stale,
            Provisional = outlook.Provisional.Contains(quake.Id),
            Exercise = exercise,
        };
    }
}
