using Aftershock.Alerting;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Alerts;

/// <summary>The alerting settings and the regencies, made ready for use. A reload swaps it whole.</summary>
internal sealed class AlertPolicy
{
    private readonly AlertCoordinator _usual;
    private readonly NoticeCoordinator _notices;

    public AlertPolicy(MonitorSettings settings, ChannelRegistry addresses, IReadOnlyList<District> districts, bool layerIsComing = false)
    {
        Settings = settings.Alerting;
        Addresses = addresses;
        _usual = new AlertCoordinator(Settings.Rule, EmbeddedResources.Gazetteer, settings.Exercise);
        Coordinators = Settings.Rules.ToDictionary(
            rule => rule.Name, rule => new AlertCoordinator(rule, EmbeddedResources.Gazetteer, settings.Exercise) { Districts = districts });
        _notices = new NoticeCoordinator(Settings.Notices, Settings.Rule, EmbeddedResources.Gazetteer, districts, settings.Exercise);
        Router = new Router(Settings.Offices.Select(x => x.Office), districts, Settings.ApprovalFrom, layerIsComing);
    }

    public AlertingSettings Settings { get; }

    public ChannelRegistry Addresses { get; }

    /// <summary>By the name of their rule.</summary>
    public IReadOnlyDictionary<string, AlertCoordinator> Coordinators { get; }

    /// <summary>Earthquakes before this bring no notice.</summary>
    public DateTimeOffset NoticesFrom { get; init; }

    public Router Router { get; }

    public List<Notice> Decide(Outlook outlook, IReadOnlyCollection<Notice> latest) =>
        [.. _notices.Decide(outlook, latest).Where(notice => notice.Time >= NoticesFrom)];

    public List<AlertDecision> Decide(Outlook outlook, IReadOnlyList<Alert> open) =>
    [
        .. Coordinators.SelectMany(rule => rule.Value.Decide(outlook, open.Where(alert => alert.Message.Rule == rule.Key))),
        .. open.Where(alert => !Coordinators.ContainsKey(alert.Message.Rule)).Select(alert => _usual.Retire(alert, outlook)),
    ];
}
