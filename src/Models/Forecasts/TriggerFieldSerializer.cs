using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>Somewhere to keep one region's summed field between runs. It may lose or damage what it is given.</summary>
public interface IFieldShelf
{
    /// <summary>Hands over what was last written, if it can.</summary>
    void Read(Action<Stream> read);

    void Write(Action<Stream> write);
}

/// <summary>
/// Saves a field with the sources that went into it. A field is linear in its sources, so a later load adds only the new ones and
/// takes out those that have gone, and the result is right whatever has happened to the catalogue or the model meanwhile.
/// </summary>
internal static class TriggerFieldSerializer
{
    /// <summary>Adds sources to an empty field.</summary>
    public static void Fill(TriggerField field, IReadOnlyList<TimedTrigger> sources, IFieldShelf shelf, DeterministicParallel workers)
    {
        List<TimedTrigger>? changes = null;
        shelf.Read(stream => changes = Restore(field, sources, stream));
        if (changes is not null)
        {
            field.Add(changes, workers);
            return;
        }

        field.Clear();
        field.Add(sources, workers);
        shelf.Write(stream => Save(field, [.. sources], stream));
    }

    private static void Save(TriggerField field, TimedTrigger[] sources, Stream stream)
    {
        stream.Write(BitConverter.GetBytes(sources.Length));
        stream.Write(MemoryMarshal.AsBytes(sources.AsSpan()));
        Array.ForEach(field.Sums, row => stream.Write(MemoryMarshal.AsBytes(row.AsSpan())));
        stream.Write(Checksum(field, sources));
    }

    /// <returns>What is left to add, or null if the saved field is of no use.</returns>
    private static List<TimedTrigger>? Restore(TriggerField field, IReadOnlyList<TimedTrigger> sources, Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        try
        {
            if (reader.ReadInt32() is not (> 0 and var count) || count > 2 * sources.Count)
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

            // Decay cannot be undone, so a field that stands later than every source will not do.
            field.Epoch = saved.Max(source => source.Time);
            var changes = Difference(saved, sources);
            return changes.Count < sources.Count / 4 && field.Epoch <= sources.Max(source => source.Time) ? changes : null;
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    private static List<TimedTrigger> Difference(TimedTrigger[] saved, IReadOnlyList<TimedTrigger> wanted)
    {
        var lacking = new Dictionary<TimedTrigger, int>(wanted.CountBy(source => source));
        foreach (var source in saved)
        {
            lacking[source] = lacking.GetValueOrDefault(source) - 1;
        }

        return [.. lacking.Where(x => x.Value != 0).Select(x => x.Key with { Trigger = x.Key.Trigger.Times(x.Value) })];
    }

    /// <summary>It covers all else that the sums depend on, this very build included, so another's file just seems damaged.</summary>
    private static byte[] Checksum(TriggerField field, TimedTrigger[] sources)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{typeof(TriggerFieldSerializer).Module.ModuleVersionId} {field.Layout}"));
        hash.AppendData(MemoryMarshal.AsBytes(sources.AsSpan()));
        Array.ForEach(field.Sums, row => hash.AppendData(MemoryMarshal.AsBytes(row.AsSpan())));
        return hash.GetHashAndReset();
    }
}
