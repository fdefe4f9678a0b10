using System.IO.Compression;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Operational;

/// <summary>A value for each square degree of the Earth, as a signed byte times a step. The bytes are compressed with Brotli.</summary>
internal sealed record WorldGrid(double Step, byte[] Compressed)
{
    private readonly byte[] _levels = Decompress(Compressed);

    public static CellGrid Cells { get; } = new(1, -180, -90, 360, 180);

    public static WorldGrid From(IEnumerable<double> values, double step)
    {
        byte[] levels = [.. values.Select(value => unchecked((byte)sbyte.CreateSaturating(Math.Round(value / step))))];
        var compressed = new byte[BrotliEncoder.GetMaxCompressedLength(levels.Length)];
        BrotliEncoder.TryCompress(levels, compressed, out var length, quality: 11, window: 22);
        return new WorldGrid(step, compressed[..length]);
    }

    public double At(GeoPoint place) => Step * unchecked((sbyte)_levels[Cells.IndexOf(place) ?? 0]);

    private static byte[] Decompress(byte[] compressed)
    {
        var levels = new byte[Cells.Count];
        return BrotliDecoder.TryDecompress(compressed, levels, out var length) && length == levels.Length
            ? levels
            : throw new InvalidDataException("A worldwide map is damaged.");
    }
}
