using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Policies;

/// <summary>The alerting settings and the regencies, made ready to decide and route messages. A reload replaces it whole.</summary>
internal sealed class AlertPolicy
{
    private readonly AlertCoordinator _defaultCoordinator;
    private readonly NoticeCoordinator _notices;

    /// <param name="settings">The rules, and who subscribes.</param>
    /// <param name="channels">The channels that those settings name.</param>
    /// <param name="gazetteer">Names the places in messages.</param>
    /// <param name="districts">The regencies, or none if there is no such layer.</param>
    /// <param name="isExercise">Marks every message as an exercise.</param>
    /// <param name="districtsAreLoading">Whether the regencies may still arrive from their first download.</param>
    public AlertPolicy(
        AlertingSettings settings,
        ChannelRegistry channels,
        Gazetteer gazetteer,
        IReadOnlyList<District> districts,
        bool isExercise,
        bool districtsAreLoading = false)
    {
        Settings = settings;
        Channels = channels;
        _defaultCoordinator = new AlertCoordinator(settings.Rule, gazetteer, isExercise);
        Coordinators = settings.Rules.ToDictionary(
            rule => rule.Name, rule => new AlertCoordinator(rule, gazetteer, isExercise) { Districts = districts });
        _notices = new NoticeCoordinator(settings.Notices, settings.Rule, gazetteer, districts, isExercise);
        Router = new Router(settings.Offices.Select(x => x.Office), districts, settings.ApprovalFrom, districtsAreLoading);
    }

    public AlertingSettings Settings { get; }

    public ChannelRegistry Channels { get; }

    /// <summary>By the name of their rule.</summary>
    public IReadOnlyDictionary<string, AlertCoordinator> Coordinators { get; }

    /// <summary>Earthquakes before this bring no notice.</summary>
    public DateTimeOffset NoticesFrom { get; init; }

    public Router Router { get; }

    public List<Notice> DecideNotices(Outlook outlook, IReadOnlyCollection<Notice> latest) =>
        [.. _notices.Decide(outlook, latest).Where(notice => notice.Time >= NoticesFrom)];

    /// <summary>An open alert whose rule is no longer in the settings is ended.</summary>
    public List<AlertDecision> DecideAlerts(Outlook outlook, IReadOnlyList<Alert> open, AlertRulings rulings) =>
    [
        .. Coordinators.SelectMany(rule => rule.Value.Decide(outlook, [.. open.Where(x => x.Message.Rule == rule.Key)], rulings)),
        .. open.Where(alert => !Coordinators.ContainsKey(alert.Message.Rule)).Select(alert => _defaultCoordinator.Retire(alert, outlook)),
    ];
}
