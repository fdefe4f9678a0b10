using Aftershock.Alerting.Offices;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources;
using Aftershock.Models;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Health;

/// <summary>Lists what is wrong with the monitor at this moment.</summary>
internal sealed class HealthIssueDetector(
    DataFreshnessProvider freshness,
    IEnumerable<SourceHealth> sources,
    EtasRefitter refitter,
    AlertService alerts,
    AlertRepository messages,
    Outbox outbox,
    LostMessageIssues lostMessages,
    DoubtfulReportIssues doubtfulReports,
    Database store,
    IOptions<MonitorSettings> options,
    ClockWatchService? clockWatch = null,
    SettingsWatcher? settingsWatcher = null)
{
    public IEnumerable<HealthIssue> Detect()
    {
        var policy = alerts.Policy;
        if (freshness.Current is { Stale: true } data)
        {
            var extent = data.DataAsOf is { } time ? $"is complete only up to {time.ToIso()}" : "has not arrived yet";
            var text = $"The catalogue {extent}, so forecasts may be too low.";
            yield return new HealthIssue("stale-data", text, HealthIssue.UsualGrace);
        }

        foreach (var issue in sources.SelectMany(SourceIssueDetector.Detect).Concat(doubtfulReports.Detect()))
        {
            yield return issue;
        }

        var refits = options.Value.Regions.Select(x => (x.Name, refitter.LastAttempt(x)?.RejectionReason));
        foreach (var (region, reason) in refits.Where(x => x.RejectionReason is not null))
        {
            yield return new HealthIssue(
                $"refit {region}", $"The refit of {region} was not used, and the last good model goes on: {reason}", TimeSpan.Zero);
        }

        var inUse = policy.Channels.All.Select(channel => channel.Destination);
        foreach (var backlog in outbox.GetBacklogs().Where(x => x.Error is not null).IntersectBy(inUse, x => x.Destination))
        {
            yield return new HealthIssue(
                $"delivery {backlog.Destination}", $"Messages wait for {backlog.Destination}: {backlog.Error}", HealthIssue.UsualGrace);
        }

        foreach (var issue in lostMessages.Detect())
        {
            yield return issue;
        }

        foreach (var alert in alerts.Open.Select(x => x.Message).Where(x => x.Level >= policy.Settings.ApprovalFrom))
        {
            if (messages.GetRoutings(alert.Id).Exists(routing => routing.Outcome == RoutingOutcome.AwaitingApproval))
            {
                var text = $"The alert {alert.AlertId} ({alert.Level.Label()}, {alert.Probability:0%}, {alert.Place}) waits for approval.";
                yield return new HealthIssue($"approval {alert.AlertId} {alert.Level.Label()}", text, TimeSpan.Zero);
            }
        }

        foreach (var (office, code) in policy.Router.UnknownCodes)
        {
            var text = $"The office {office} gets every message, because its code {code} is in no regencies layer. "
                + "See 'aftershock layers fetch'.";
            yield return new HealthIssue($"office {office}", text, TimeSpan.Zero);
        }

        if (store.CorruptionError is { } damage)
        {
            var text = $"The database is damaged, and should be restored from a backup: {damage}";
            yield return new HealthIssue("store", text, TimeSpan.Zero);
        }

        if (clockWatch?.RecentStep is { } step)
        {
            var text = $"The clock stepped by {step.Seconds:+0;-0} s at {step.At.ToIso()}. Forecasts are only as right as it is.";
            yield return new HealthIssue("clock", text, TimeSpan.Zero);
        }

        if (settingsWatcher?.Error is { } error)
        {
            yield return new HealthIssue("settings", $"The changed settings are not used: {error}", TimeSpan.FromSeconds(5));
        }
    }
}
