using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting;

/// <summary>What operators have decided about alerts.</summary>
/// <param name="OnOpenAlerts">The rulings, by the alert's id.</param>
/// <param name="Cancelled">The alerts that operators have cancelled lately.</param>
internal sealed record AlertRulings(IReadOnlyDictionary<string, AlertRuling> OnOpenAlerts, IReadOnlyList<Alert> Cancelled)
{
    /// <summary>After this time a cancellation no longer keeps its hotspot from being raised.</summary>
    public static readonly TimeSpan CancellationPeriod = TimeSpan.FromDays(30);

    public static AlertRulings None { get; } = new(new Dictionary<string, AlertRuling>(), []);

    public AlertRuling? FindCancellation(Alert alert) =>
        OnOpenAlerts.GetValueOrDefault(alert.Message.AlertId) is { HeldUntil: null } ruling ? ruling : null;

    public AlertRuling? FindHold(Alert alert, DateTimeOffset now) =>
        OnOpenAlerts.GetValueOrDefault(alert.Message.AlertId) is { } ruling && ruling.HeldUntil > now ? ruling : null;

    /// <summary>
    /// Whether a hotspot is one that an operator has cancelled. The ruling covers only what the operator knew: a higher level, or
    /// another earthquake of the rule's magnitude, raises a new alert.
    /// </summary>
    public bool Suppresses(Hotspot hotspot, string rule, DateTimeOffset now) => Cancelled
        .Where(alert => alert.Message.Rule == rule && now - alert.Message.IssuedAt < CancellationPeriod)
        .Any(alert => alert.Zone.Contains(hotspot.Peak.Cell) && !HasNews(hotspot, alert.Message));

    private static bool HasNews(Hotspot hotspot, AlertMessage cancelled)
    {
        var later = hotspot.Cells.Select(evaluation => evaluation.Forecast).Distinct()
            .SelectMany(forecast => forecast.Events.Reverse().TakeWhile(quake => quake.Time > cancelled.IssuedAt))
            .Where(quake => quake.Magnitude >= cancelled.Magnitude && hotspot.Area.Contains(WorldCell.From(quake.Epicentre)));
        var unknown = hotspot.StrongEarthquakes.ExceptBy(cancelled.Earthquakes.Select(quake => quake.Id), quake => quake.Id);
        return hotspot.Level() > cancelled.Level || later.Any() || unknown.Any();
    }
}
