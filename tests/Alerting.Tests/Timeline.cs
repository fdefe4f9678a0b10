using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Rules;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Tests;

/// <summary>Real forecasts for two regions side by side, a coordinator, and a clock that the test moves.</summary>
internal sealed class Timeline
{
    private readonly AlertRule _rule;
    private readonly RegionForecaster[] _forecasters;
    private readonly Dictionary<string, Alert> _alerts = [];
    private readonly Dictionary<string, Earthquake> _events = [];
    private readonly Dictionary<string, AlertRuling> _rulings = [];

    public Timeline(AlertRule rule = null, double border = 121, double background = 2e-7)
    {
        _rule = rule ?? new AlertRule();
        Region[] regions = [Region.FromBox("west", border - 3, -4, border, 2), Region.FromBox("east", border, -4, border + 3, 2)];
        _forecasters = [.. regions.Select(region =>
            new RegionForecaster(new RegionGrid(region, _rule.RadiusKm), Synthetic.Model(background)))];
    }

    public DateTimeOffset Now { get; private set; } = Synthetic.Start;

    /// <summary>Set it to begin an outage of the sources.</summary>
    public DateTimeOffset? DataEnd { get; set; }

    public bool ExpectsCompleteData { get; init; } = true;

    public List<AlertMessage> Messages { get; } = [];

    public List<Notice> Notices { get; } = [];

    public List<Alert> Open => [.. _alerts.Values.Where(alert => alert.IsOpen)];

    /// <summary>Adds an earthquake now, or revises one.</summary>
    public List<AlertMessage> Quake(string id, double magnitude, double latitude = -1, double longitude = 119.5, double depthKm = 10) =>
        Change(id, new Earthquake(id, _events.GetValueOrDefault(id)?.Time ?? Now, new GeoPoint(latitude, longitude), depthKm, magnitude));

    public List<AlertMessage> ShiftTime(string id, TimeSpan shift) => Change(id, _events[id] with { Time = _events[id].Time + shift });

    public List<AlertMessage> Withdraw(string id) => Change(id, null);

    /// <summary>Rules on the one open alert, as an operator.</summary>
    public List<AlertMessage> Rule(AlertRuling ruling)
    {
        _rulings[Open.Single().Message.AlertId] = ruling;
        return Decide();
    }

    public List<AlertMessage> Wait(double hours)
    {
        var sent = new List<AlertMessage>();
        var end = Now.AddHours(hours);
        while (Now < end)
        {
            Now = Now.AddHours(Math.Min(2, hours));
            sent.AddRange(Decide());
        }

        return sent;
    }

    private List<AlertMessage> Change(string id, Earthquake quake)
    {
        Array.ForEach(_forecasters, forecaster => forecaster.Apply([new CatalogChange(_events.GetValueOrDefault(id), quake)]));
        _events[id] = quake;
        return Decide();
    }

    /// <summary>With a new coordinator and alerts read back from JSON each time, as after a restart.</summary>
    private List<AlertMessage> Decide()
    {
        List<RegionForecast> forecasts = [.. _forecasters.Select(x => x.Forecast(Now, _rule.Horizon))];
        var outlook = new Outlook(Now, forecasts, _events.Count, Stale: DataEnd is not null)
        {
            IsInCatalog = id => _events.GetValueOrDefault(id) is not null,
            FindInCatalog = id => _events.GetValueOrDefault(id),
            DataAsOf = DataEnd ?? Now,
            ExpectsCompleteData = ExpectsCompleteData,
            StrongEarthquakes =
            [
                .. _events.Values.Where(x => x?.Magnitude >= NoticeRule.LeastMagnitude && Now - x.Time <= NoticeRule.CorrectionPeriod),
            ],
        };
        var latest = Notices.GroupBy(notice => notice.NoticeId).Select(series => Notice.FromJson(series.Last().ToJson()));
        var coordinator = new NoticeCoordinator(new NoticeRule(), _rule, new Gazetteer([]), [], exercise: false);
        Notices.AddRange(coordinator.Decide(outlook, [.. latest]));
        var rulings = new AlertRulings(_rulings, [.. _alerts.Values.Where(x => x.Message.Reason == AlertReason.CancelledByOperator)]);
        var decisions = new AlertCoordinator(_rule, new Gazetteer([]), exercise: false).Decide(outlook, Open, rulings);
        foreach (var (alert, _) in decisions)
        {
            _alerts[alert.Message.AlertId] = alert with { Message = AlertMessage.FromJson(alert.Message.ToJson()) };
        }

        var sent = decisions.Where(decision => decision.Send).Select(decision => decision.Alert.Message).ToList();
        Messages.AddRange(sent);
        return sent;
    }
}
