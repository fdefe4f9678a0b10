using System.Runtime.InteropServices;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Tables;

/// <summary>Detects an id that a table gives to two earthquakes. The later row would otherwise replace the earlier as a revision.</summary>
internal sealed class DuplicateIdDetector
{
    private const int MaxRevisionShiftHours = 1;

    // The keys are hashes, so that the ids of a million rows need not stay in memory.
    private readonly Dictionary<ulong, (int Hour, int Line)> _first = [];

    /// <exception cref="InvalidInputException">An earlier row has this id and quite another time.</exception>
    public void Add(string id, DateTimeOffset time, int line)
    {
        var hour = (int)(time.UtcTicks / TimeSpan.TicksPerHour);
        ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(_first, Fnv1a(id), out var isUsed);
        if (!isUsed)
        {
            first = (hour, line);
        }
        else if (Math.Abs(hour - first.Hour) > MaxRevisionShiftHours)
        {
            throw new InvalidInputException(
                $"id '{Excerpt.From(id)}' is that of another earthquake on line {first.Line}; make the ids unique, or rename that column");
        }
    }

    private static ulong Fnv1a(string text)
    {
        var hash = 14695981039346656037;
        foreach (var c in text)
        {
            hash = unchecked((hash ^ c) * 1099511628211);
        }

        return hash;
    }
}
