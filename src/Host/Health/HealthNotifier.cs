using System.Data.Common;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Host.Alerts;
using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Health;

/// <summary>Sends the operators one message when a health issue begins, and one when it ends, also across a restart.</summary>
internal sealed class HealthNotifier(
    HealthIssueDetector detector,
    AlertService alerts,
    AlertRepository messages,
    Database store,
    NodeRoles roles,
    IOptions<MonitorSettings> options,
    TimeProvider clock) : PeriodicService(TimeSpan.FromSeconds(2), clock)
{
    private readonly Lock _lock = new();
    private readonly DateTimeOffset _startedAt = clock.GetUtcNow();
    private Dictionary<string, DateTimeOffset> _firstSeenAt = [];

    /// <summary>The messages about issues that have not ended.</summary>
    public IReadOnlyList<SystemMessage> Open { get; private set; } = ReadOpen(messages);

    public void Check()
    {
        lock (_lock)
        {
            if (store.IsShared)
            {
                Open = ReadOpen(messages);
            }

            if (!roles.DecidesAlerts)
            {
                return;
            }

            var now = Clock.GetUtcNow();
            var issues = detector.Detect().ToList();
            _firstSeenAt = issues.ToDictionary(x => x.Subject, x => _firstSeenAt.GetValueOrDefault(x.Subject, now));
            var unsent = issues.ExceptBy(Open.Select(x => x.Subject), x => x.Subject);
            foreach (var issue in unsent.Where(x => now - _firstSeenAt[x.Subject] >= x.Grace))
            {
                Open = [.. Open, Send(issue.Subject, SystemKind.Trouble, issue.Text, now)];
            }

            // Just after a start, a source that is down has not failed yet, so an earlier issue only seems to have ended.
            var hasJustStarted = now - _startedAt < HealthIssue.UsualGrace;
            foreach (var ended in Open.Where(x => !_firstSeenAt.ContainsKey(x.Subject) && (x.IssuedAt >= _startedAt || !hasJustStarted)))
            {
                Send(ended.Subject, SystemKind.Resolved, ended.Text, now);
                Open = [.. Open.Except([ended])];
            }
        }
    }

    protected override Task RunOnceAsync(CancellationToken cancellation)
    {
        try
        {
            Check();
        }
        catch (DbException)
        {
            // StoreHealthService logs it, and it shows in the status.
        }

        return Task.CompletedTask;
    }

    private static List<SystemMessage> ReadOpen(AlertRepository messages) =>
        messages.LatestSince<SystemMessage>("system", DateTimeOffset.UnixEpoch).FindAll(x => x.Kind == SystemKind.Trouble);

    private SystemMessage Send(string subject, SystemKind kind, string text, DateTimeOffset now)
    {
        var message = new SystemMessage($"system-{Guid.CreateVersion7():N}", subject, kind, now, text, options.Value.Exercise);
        var recipients = alerts.Policy.Settings.Operators.Select(x => x.Contact.Name).Append(Router.Public);
        alerts.SendSystemMessage(message, recipients, "operators hear of all trouble");
        return message;
    }
}
