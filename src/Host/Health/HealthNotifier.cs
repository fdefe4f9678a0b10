using System.Data.Common;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Host.Hosting;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Ingest.Sources;
using Aftershock.Models;

namespace Aftershock.Host.Health;

/// <summary>Something that an operator should know of, once it has lasted for <c>Grace</c>.</summary>
internal sealed record HealthIssue(string Subject, string Text, TimeSpan Grace);

/// <summary>Tells the operators once when a trouble begins, and once when it ends. What they were told outlasts a restart.</summary>
internal sealed class HealthNotifier(MonitorService monitor) : BackgroundService
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Passing = TimeSpan.FromMinutes(2);

    private readonly Lock _gate = new();
    private readonly DateTimeOffset _started = monitor.Pipeline.Clock.GetUtcNow();
    private Dictionary<string, DateTimeOffset> _since = [];

    public IReadOnlyList<SystemMessage> Open { get; private set; } = Told(monitor.Pipeline);

    public void Look()
    {
        lock (_gate)
        {
            Open = monitor.Pipeline.Store.IsShared ? Told(monitor.Pipeline) : Open;
            if (!monitor.Pipeline.Holds(SingletonRole.Alerts))
            {
                return;
            }

            var now = monitor.Pipeline.Clock.GetUtcNow();
            var troubles = Troubles().ToList();
            _since = troubles.ToDictionary(x => x.Subject, x => _since.GetValueOrDefault(x.Subject, now));
            var untold = troubles.ExceptBy(Open.Select(x => x.Subject), x => x.Subject);
            foreach (var trouble in untold.Where(x => now - _since[x.Subject] >= x.Grace))
            {
                Open = [.. Open, Tell(trouble.Subject, SystemKind.Trouble, trouble.Text, now)];
            }

            // Just after a start, a source that is down has not failed yet.
            foreach (var over in Open.Where(x => !_since.ContainsKey(x.Subject) && (x.IssuedAt >= _started || now - _started >= Passing)))
            {
                Tell(over.Subject, SystemKind.Resolved, over.Text, now);
                Open = [.. Open.Except([over])];
            }
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(LookPeriod, monitor.Pipeline.Clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                Look();
            }
            catch (DbException)
            {
                // The caretaker logs it, and it shows in the status.
            }
        }
    }

    private static List<SystemMessage> Told(MonitorPipeline pipeline) =>
        pipeline.Alerts.Messages.LatestSince<SystemMessage>("system", DateTimeOffset.UnixEpoch).FindAll(x => x.Kind == SystemKind.Trouble);

    private SystemMessage Tell(string subject, SystemKind kind, string text, DateTimeOffset now)
    {
        var desk = monitor.Pipeline.Alerts;
        var message = new SystemMessage($"system-{Guid.CreateVersion7():N}", subject, kind, now, text, monitor.Pipeline.Settings.Exercise);
        var recipients = desk.Policy.Settings.Operators.Select(x => x.Contact.Name).Append(Router.Public);
        desk.SendSystemMessage(message, recipients, "operators hear of all trouble");
        return message;
    }

    private IEnumerable<HealthIssue> Troubles()
    {
        var pipeline = monitor.Pipeline;
        var policy = monitor.Pipeline.Alerts.Policy;
        if (pipeline.Freshness is { Stale: true } data)
        {
            var extent = data.DataAsOf is { } time ? $"is complete only up to {time.ToIso()}" : "has not arrived yet";
            yield return new HealthIssue("stale-data", $"The catalogue {extent}, so forecasts may be too low.", Passing);
        }

        foreach (var source in monitor.Sources.Health.Select(x => x.Status).Where(x => x.State == SourceState.Failing))
        {
            yield return new HealthIssue($"source {source.Name}", $"The source {source.Name} is failing: {source.Error}", 2 * Passing);
        }

        var refits = pipeline.Settings.Regions.Select(x => (x.Name, monitor.Refitter.LastAttempt(x)?.Refusal));
        foreach (var (region, refusal) in refits.Where(x => x.Refusal is not null))
        {
            yield return new HealthIssue(
                $"refit {region}", $"The refit of {region} was not used, and the last good model goes on: {refusal}", default);
        }

        var inUse = policy.Addresses.Channels.Select(channel => channel.Destination);
        foreach (var backlog in pipeline.Outbox.Backlogs().Where(x => x.Error is not null).IntersectBy(inUse, x => x.Destination))
        {
            yield return new HealthIssue(
                $"delivery {backlog.Destination}", $"Messages wait for {backlog.Destination}: {backlog.Error}", Passing);
        }

        foreach (var alert in pipeline.Alerts.Open.Select(x => x.Message).Where(x => x.Level >= policy.Settings.ApprovalFrom))
        {
            if (pipeline.Alerts.Messages.Routings(alert.Id).Exists(routing => routing.Outcome == RoutingOutcome.AwaitingApproval))
            {
                var text = $"The alert {alert.AlertId} ({alert.Level.Label()}, {alert.Probability:0%}, {alert.Place}) waits for approval.";
                yield return new HealthIssue($"approval {alert.AlertId} {alert.Level.Label()}", text, default);
            }
        }

        foreach (var (office, code) in policy.Router.UnknownCodes)
        {
            var text = $"The office {office} gets every message, because its code {code} is in no regencies layer. "
                + "See 'aftershock layers fetch'.";
            yield return new HealthIssue($"office {office}", text, default);
        }

        if (pipeline.Store.Damage is { } damage)
        {
            yield return new HealthIssue("store", $"The database is damaged, and should be restored from a backup: {damage}", default);
        }

        if (monitor.Caretaker.ClockStep is { } step)
        {
            var text = $"The clock stepped by {step.Seconds:+0;-0} s at {step.At.ToIso()}. Forecasts are only as right as it is.";
            yield return new HealthIssue("clock", text, default);
        }

        if (monitor.Watcher?.Error is { } error)
        {
            yield return new HealthIssue("settings", $"The changed settings are not used: {error}", TimeSpan.FromSeconds(5));
        }
    }
}
