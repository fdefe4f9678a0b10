using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Rules;
using Aftershock.Models;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Alerting.Offices;

/// <summary>
/// The alert router, which decides who gets a message. Offices that a message does not concern are left out of the result.
/// </summary>
public sealed class Router
{
    /// <summary>The recipient that stands for the MQTT topics, the CAP feed and the webhooks that get every alert.</summary>
    public const string Public = "public";

    private readonly (Office Office, Territory[] Areas, string[] UnknownCodes)[] _offices;
    private readonly AlertLevel? _approvalFrom;
    private readonly bool _layerIsComing;

    public Router(IEnumerable<Office> offices, IReadOnlyList<District> districts, AlertLevel? approvalFrom, bool layerIsComing = false)
    {
        _approvalFrom = approvalFrom;
        _layerIsComing = layerIsComing;
        _offices =
        [
            .. offices.Prepend(new Office(Public)).Select(office => (
                office,
                office.Areas.Concat(districts.Where(x => office.Codes.Any(x.FallsUnder)).Select(x => x.Territory)).ToArray(),
                office.Codes.Where(code => !districts.Any(district => district.FallsUnder(code))).ToArray())),
        ];
    }

    /// <summary>Each office with a code that no district has. It gets every message, which is better than none.</summary>
    public IEnumerable<(string Office, string Code)> UnknownCodes =>
        _offices.Where(x => x.UnknownCodes.Length > 0 && !_layerIsComing).Select(x => (x.Office.Name, x.UnknownCodes[0]));

    public IReadOnlyList<Routing> Route(AlertMessage message, RoutingState state)
    {
        var area = new Lazy<Territory>(message.ToTerritory);
        var offices = _offices.Where(x =>
            x.Office.Rules.Count == 0 || x.Office.Rules.Contains(message.Rule) || state.Told.Contains(x.Office.Name));
        var routings = offices.Select(x =>
            MatchArea(x, area, x.Office.ReachKm, state) is { } match ? ApplyHolds(message, match, x.Office, state) : null);
        return [.. routings.OfType<Routing>()];
    }

    public IReadOnlyList<Routing> Route(Notice notice, RoutingState state)
    {
        // About as far as it is widely felt: 200 km for an M6.5, and twice that for each unit more.
        var reachKm = 200 * Math.Pow(2, notice.Magnitude - 6.5);
        var epicentre = new Lazy<Territory>(new Territory(new GeoPoint(notice.Latitude, notice.Longitude), 0));
        var matches = _offices.Where(x => x.Office.WantsNotices)
            .Select(x => MatchArea(x, epicentre, Math.Max(reachKm, x.Office.ReachKm), state))
            .OfType<Routing>();
        return [.. matches.Select(match => ApplyHolds(notice, match, state))];
    }

    private static Routing ApplyHolds(Notice notice, Routing match, RoutingState state)
    {
        if (state.Told.Contains(match.Recipient))
        {
            return match;
        }

        return notice.Kind == NoticeKind.Cancelled
            ? NothingToEnd(match)
            : ApplySilence(match, state, notice.NoticeId, notice.Region, null) ?? match;
    }

    private static Routing NothingToEnd(Routing match) =>
        match with { Outcome = RoutingOutcome.NothingToEnd, Reason = "no earlier message was sent there" };

    private static Routing? ApplySilence(Routing match, RoutingState state, string threadId, string region, AlertLevel? level) =>
        state.Silences.FirstOrDefault(silence => silence.Matches(threadId, region, level, match.Recipient)) is { } silence
            ? match with { Outcome = RoutingOutcome.Silenced, Reason = $"silenced by {silence.Operator} until {silence.Until.ToIso()}" }
            : null;

    /// <summary>
    /// Null if a place does not concern an office. An office that got one message on a subject gets the rest, wherever it moves.
    /// </summary>
    private Routing? MatchArea(
        (Office Office, Territory[] Areas, string[] UnknownCodes) entry, Lazy<Territory> place, double reachKm, RoutingState state)
    {
        var (office, areas, unknown) = entry;
        var distanceKm = areas.Min(area => area.DistanceKm(place.Value, reachKm));
        return distanceKm switch
        {
            0 => Sent("it is in the office's area"),
            not null => Sent(Invariant($"it is {distanceKm:F0} km from the office's area")),
            _ when areas.Length + unknown.Length == 0 => Sent("everything goes there"),
            _ when state.Told.Contains(office.Name) => Sent("an earlier message was sent there"),
            _ when unknown.Length == 0 => null,
            _ when _layerIsComing => new Routing(office.Name, RoutingOutcome.AwaitingLayer, "the regencies are being downloaded"),
            _ => Sent($"the code {unknown[0]} is in no regencies layer, so everything goes there"),
        };

        Routing Sent(string reason) => new(office.Name, RoutingOutcome.Sent, reason);
    }

    private Routing ApplyHolds(AlertMessage message, Routing match, Office office, RoutingState state)
    {
        // The end of an alert is never held back, because that would leave people on alert for nothing.
        var wasNotified = state.Told.Contains(office.Name);
        if (message.Kind is AlertKind.Cleared or AlertKind.Cancelled)
        {
            return wasNotified ? match : NothingToEnd(match);
        }

        var isReminder = message is { Reason: AlertReason.Renewed, DataMissingSince: null };
        if (message.Level < office.LeastLevel && (!wasNotified || isReminder))
        {
            return match with { Outcome = RoutingOutcome.BelowLevel, Reason = $"the office wants {office.LeastLevel.Label()} and above" };
        }

        return message.Level >= _approvalFrom && !(state.Approved >= message.Level)
            ? match with
            {
                Outcome = RoutingOutcome.AwaitingApproval,
                Reason = $"the level {message.Level.Label()} needs an operator's approval",
            }
            : ApplySilence(match, state, message.AlertId, message.Region, message.Level) ?? match;
    }
}
