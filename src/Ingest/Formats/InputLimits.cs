namespace Aftershock.Ingest.Formats;

/// <summary>Bounds on outside input, each far above real use. docs/reference/files.md lists them.</summary>
internal static class InputLimits
{
    public const int Nesting = 64;
    public const int JsonCharacters = 256 << 20;
    public const int LineCharacters = 1 << 20;
    public const int XmlEventNodes = 5_000_000;
    public const long PipeBytes = 16L << 30;

    /// <summary>Catalogues compress by up to 25 times, and a decompression bomb by about a thousand.</summary>
    public static long UnpackedBytes(long packedBytes) => Math.Max(64 << 20, 200 * packedBytes);
}
