using System.Data.Common;
using System.Text.Json;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Models;

namespace Aftershock.Host.Storage;

/// <summary>Says which alerts and notices a restore may lose, by comparing the backup with the store that it replaces.</summary>
internal static class RestoreWarning
{
    private const int MaxListed = 20;

    /// <summary>Stores the warning in the copy of the backup, so that it arrives together with the data.</summary>
    /// <param name="backup">The copy that will become the store.</param>
    /// <param name="readReplaced">Gives the last message of each thread in the old store. It may throw if that is damaged.</param>
    public static string Record(Database backup, Func<List<IMessage>> readReplaced)
    {
        var now = DateTimeOffset.UtcNow;
        var kept = backup.Query(AlertRepository.GetLastOfEachThread);
        var open = new AlertRepository(backup).GetOpenAlerts().ConvertAll(alert => (IMessage)alert.Message);
        var replaced = ReadIfWhole(readReplaced);
        var lost = replaced.ExceptBy(kept.Select(x => x.Id), x => x.Id).Reverse().ToList();
        var parts = new List<string> { $"The store was restored from a backup at {now.ToIso()}." };
        if (lost.Count > 0)
        {
            parts.Add($"These last messages are not in the backup, so check what their offices believe: {List(lost)}.");
        }
        else if (replaced.Count > 0)
        {
            parts.Add("The backup has every alert and notice of the store that it replaced.");
        }
        else
        {
            var period = kept.Count > 0 ? $"after {kept.Max(x => x.IssuedAt).ToIso()}" : "since the backup";
            parts.Add($"No messages could be read from the old store, so any alert or notice {period} may be lost. Ask the offices.");
        }

        if (open.Count > 0)
        {
            parts.Add($"These alerts go on from where the backup has them: {List(open)}.");
        }

        var warning = string.Join(' ', parts);
        backup.Execute("INSERT INTO restores (restored_at, warning) VALUES ($1, $2)", now, warning);
        return warning;
    }

    private static List<IMessage> ReadIfWhole(Func<List<IMessage>> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is DbException or JsonException)
        {
            // Damage is the usual reason for a restore, and the warning says that nothing could be read.
            return [];
        }
    }

    private static string List(List<IMessage> messages)
    {
        var listed = string.Join("; ", messages.Take(MaxListed).Select(Describe));
        return messages.Count > MaxListed ? $"{listed}; and {messages.Count - MaxListed} more" : listed;
    }

    private static string Describe(IMessage message) => message switch
    {
        AlertMessage alert => $"{alert.Id} ({alert.Kind.Label()}, {alert.Level.Label()}, {alert.Place})",
        Notice notice => FormattableString.Invariant($"{notice.Id} ({notice.Kind.Label()}, M{notice.Magnitude:0.0}, {notice.Place})"),
        _ => message.Id,
    };
}
