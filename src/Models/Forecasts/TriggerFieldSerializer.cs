using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// Saves a field with the triggers that went into it. A field is linear in its triggers, so a later load adds only the new ones and
/// subtracts those that have gone. The result is right whatever has happened to the catalogue or the model meanwhile.
/// </summary>
internal static class TriggerFieldSerializer
{
    /// <summary>Adds triggers to an empty field, starting from the cache where that saves work.</summary>
    public static void Fill(TriggerField field, IReadOnlyList<TimedTrigger> triggers, IFieldShelf cache, DeterministicParallel workers)
    {
        List<TimedTrigger>? changes = null;
        cache.Read(stream => changes = Restore(field, triggers, stream));
        if (changes is not null)
        {
            field.Add(changes, workers);
            return;
        }

        field.Clear();
        field.Add(triggers, workers);
        cache.Write(stream => Save(field, [.. triggers], stream));
    }

    private static void Save(TriggerField field, TimedTrigger[] triggers, Stream stream)
    {
        stream.Write(BitConverter.GetBytes(triggers.Length));
        stream.Write(MemoryMarshal.AsBytes(triggers.AsSpan()));
        Array.ForEach(field.Sums, row => stream.Write(MemoryMarshal.AsBytes(row.AsSpan())));
        stream.Write(Checksum(field, triggers));
    }

    /// <returns>What is left to add, or null if the saved field is of no use.</returns>
    private static List<TimedTrigger>? Restore(TriggerField field, IReadOnlyList<TimedTrigger> triggers, Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        try
        {
            var count = reader.ReadInt32();
            if (count <= 0 || count > 2 * triggers.Count)
            {
                return null;
            }

            var saved = new TimedTrigger[count];
            stream.ReadExactly(MemoryMarshal.AsBytes(saved.AsSpan()));
            Array.ForEach(field.Sums, row => stream.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan())));
            if (!reader.ReadBytes(SHA256.HashSizeInBytes).SequenceEqual(Checksum(field, saved)))
            {
                return null;
            }

            // Decay cannot be undone, so a field whose epoch is later than every trigger cannot be used.
            field.Epoch = saved.Max(timed => timed.Time);
            var changes = Difference(saved, triggers);
            return changes.Count < triggers.Count / 4 && field.Epoch <= triggers.Max(timed => timed.Time) ? changes : null;
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    private static List<TimedTrigger> Difference(TimedTrigger[] saved, IReadOnlyList<TimedTrigger> wanted)
    {
        var missing = new Dictionary<TimedTrigger, int>(wanted.CountBy(timed => timed));
        foreach (var timed in saved)
        {
            missing[timed] = missing.GetValueOrDefault(timed) - 1;
        }

        return [.. missing.Where(x => x.Value != 0).Select(x => x.Key with { Trigger = x.Key.Trigger.Times(x.Value) })];
    }

    /// <summary>
    /// The checksum covers all else that the sums depend on, this build included, so the file of another build is treated as damaged.
    /// </summary>
    private static byte[] Checksum(TriggerField field, TimedTrigger[] triggers)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{typeof(TriggerFieldSerializer).Module.ModuleVersionId} {field.Layout}"));
        hash.AppendData(MemoryMarshal.AsBytes(triggers.AsSpan()));
        Array.ForEach(field.Sums, row => hash.AppendData(MemoryMarshal.AsBytes(row.AsSpan())));
        return hash.GetHashAndReset();
    }
}
