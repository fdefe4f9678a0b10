using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Rules;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting;

/// <summary>
/// Decides, over all regions, which hotspot belongs to which alert and which messages are due. It keeps no state: the caller stores
/// the decisions and passes the open alerts back, so a decision that could not be stored is simply made again.
/// </summary>
public sealed class AlertCoordinator(AlertRule rule, Gazetteer gazetteer, bool exercise)
{
    private readonly HotspotFinder _finder = new(rule);

    /// <summary>The regencies that messages name.</summary>
    public IReadOnlyList<District> Districts { get; init; } = [];

    /// <summary>Whether a forecast has a cell that could hold an alert open.</summary>
    public bool IsWarm(RegionForecast forecast) =>
        rule.Metric != AlertMetric.Shaking && forecast.Horizon == rule.Horizon && _finder.GetWarmCells(forecast, null).Count > 0;

    /// <summary>Ends an alert whose rule is gone.</summary>
    public AlertDecision Retire(Alert alert, Outlook outlook) =>
        new(CreateFactory(outlook).End(alert, AlertReason.NoLongerMonitored), Send: true);

    /// <summary><paramref name="open"/> are this rule's alerts.</summary>
    public IReadOnlyList<AlertDecision> Decide(Outlook outlook, IEnumerable<Alert> open) => Decide(outlook, [.. open], AlertRulings.None);

    internal List<AlertDecision> Decide(Outlook outlook, IReadOnlyList<Alert> open, AlertRulings rulings)
    {
        if (rule.Metric == AlertMetric.Shaking && outlook.Shaking is null)
        {
            return [];
        }

        outlook = outlook.For(rule);
        var factory = CreateFactory(outlook);
        var cancelled = open.Select(alert => rulings.FindCancellation(alert) is { } ruling ? factory.Cancel(alert, ruling) : null)
            .OfType<Alert>()
            .ToList();
        rulings = rulings with { Cancelled = [.. rulings.Cancelled, .. cancelled] };
        var decisions = cancelled.ConvertAll(alert => new AlertDecision(alert, Send: true));
        var updatePolicy = new AlertUpdatePolicy(rule, factory, outlook, rulings);
        var unclaimed = _finder.Find(outlook.Forecasts, outlook.Shaking);

        // An alert that is held open comes first, so that it is the one that survives a merge.
        var waiting = open.Where(alert => rulings.FindCancellation(alert) is null)
            .OrderBy(alert => rulings.FindHold(alert, outlook.Time) is null)
            .ThenBy(alert => alert.Message.RaisedAt)
            .ThenBy(alert => alert.Message.AlertId, StringComparer.Ordinal)
            .ToList();
        while (waiting.Count > 0)
        {
            var (alerts, cells) = TakeOverlapping(waiting, unclaimed);
            if (alerts is [var alert])
            {
                if (updatePolicy.Next(alert, cells.Count > 0 ? new Hotspot(cells, rule) : null) is { } decision)
                {
                    decisions.Add(decision);
                }

                continue;
            }

            // The alerts merge into the oldest. Its update goes out before the others end, so that no area is left without an alert.
            var hotspot = new Hotspot(cells, rule);
            var survivor = alerts[0] with { Zone = alerts.SelectMany(x => x.Zone).ToHashSet() };
            var level = alerts.Select(x => x.Message.Level).Append(hotspot.Level()).Max();
            decisions.Add(new AlertDecision(factory.Update(survivor, hotspot, level, AlertReason.Merged), Send: true));
            decisions.AddRange(alerts.Skip(1)
                .Select(x => new AlertDecision(factory.End(x, AlertReason.Merged, alerts[0].Message.AlertId), true)));
        }

        var newHotspots = unclaimed.Select(cells => new Hotspot(cells, rule))
            .Where(hotspot => hotspot.IsHot && !rulings.Suppresses(hotspot, rule.Name, outlook.Time));
        decisions.AddRange(newHotspots.Select(hotspot => new AlertDecision(factory.Raise(hotspot), Send: true)));
        return decisions;
    }

    private AlertMessageFactory CreateFactory(Outlook outlook) => new(rule, new PlaceDescriber(gazetteer, Districts), exercise, outlook);

    /// <summary>Takes the oldest waiting alert, with every hotspot that overlaps it, every alert that those overlap, and so on.</summary>
    private static (List<Alert> Alerts, List<CellEvaluation> Cells) TakeOverlapping(
        List<Alert> waiting, List<List<CellEvaluation>> unclaimed)
    {
        List<Alert> alerts = [waiting[0]];
        waiting.RemoveAt(0);
        var cells = new List<CellEvaluation>();
        for (var i = 0; i < alerts.Count; i++)
        {
            foreach (var hotspot in unclaimed.FindAll(x => Overlap(alerts[i], x)))
            {
                unclaimed.Remove(hotspot);
                cells.AddRange(hotspot);
                alerts.AddRange(waiting.FindAll(alert => Overlap(alert, hotspot)));
                waiting.RemoveAll(alerts.Contains);
            }
        }

        return (alerts, cells);
    }

    private static bool Overlap(Alert alert, List<CellEvaluation> hotspot) => hotspot.Exists(x => alert.Zone.Contains(x.Cell));
}
