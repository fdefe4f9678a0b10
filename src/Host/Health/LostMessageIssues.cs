using Aftershock.Host.Common;
using Aftershock.Host.Storage;
using Aftershock.Models;

namespace Aftershock.Host.Health;

/// <summary>
/// Lists the messages that were refused, or lost in a restore. An operator may make up for these unseen, so each stays for a fixed time
/// at most, and says so.
/// </summary>
internal sealed class LostMessageIssues(
    Outbox outbox, AlertRepository messages, [FromKeyedServices(ServiceKeys.RealTime)] TimeProvider clock)
{
    private const string Ending = "This warning ends by itself after a day.";

    public IEnumerable<HealthIssue> Detect()
    {
        var since = clock.GetUtcNow().AddDays(-1);
        foreach (var refusal in outbox.GetRefusals(since).DistinctBy(Subject))
        {
            var text = $"The message {refusal.MessageId} is set aside as not delivered to {refusal.Destination}: {refusal.Reason}. "
                + $"Retry it on the Operations page, or pass it on yourself and drop it there. {Ending}";
            yield return new HealthIssue(Subject(refusal), text, TimeSpan.Zero);
        }

        if (messages.GetLastRestore() is { } restore && restore.Time >= since)
        {
            yield return new HealthIssue($"restore {restore.Time.ToIso()}", $"{restore.Warning} {Ending}", TimeSpan.Zero);
        }
    }

    /// <summary>A destination's refused warnings share one subject. Otherwise each would bring another warning to refuse.</summary>
    private static string Subject(Refusal refusal) =>
        refusal.IsSystemMessage ? $"refused {refusal.Destination}" : $"refused {refusal.Destination} {refusal.MessageId}";
}
