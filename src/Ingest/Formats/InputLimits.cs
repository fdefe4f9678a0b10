using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Formats;

/// <summary>Bounds on outside input, each far above real use. docs/reference/files.md lists them.</summary>
internal static class InputLimits
{
    public const int Nesting = 64;
    public const int JsonCharacters = 256 << 20;
    public const int LineCharacters = 1 << 20;
    public const int NameCharacters = 200;
    public const int XmlEventNodes = 5_000_000;
    public const long PipeBytes = 16L << 30;

    /// <summary>Catalogues compress by up to 25 times, and a decompression bomb by about a thousand.</summary>
    public static long UnpackedBytes(long packedBytes) => Math.Max(64 << 20, 200 * packedBytes);

    /// <summary>Names go into messages. One that is too long is cut, because the earthquake itself must not be lost.</summary>
    public static Report ShortenNames(Report report) =>
        report with { Place = Shorten(report.Place), MagnitudeType = Shorten(report.MagnitudeType), EventType = Shorten(report.EventType) };

    private static string? Shorten(string? name) => name?.Length > NameCharacters ? Excerpt.From(name, NameCharacters - 1) : name;
}
