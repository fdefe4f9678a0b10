using System.Globalization;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Settings;

/// <summary>The default regions, and the three ways to name one.</summary>
internal static class Regions
{
    public static IReadOnlyList<Region> Indonesia { get; } =
    [
        Region.FromBox("sumatra", 92, -8, 106, 8),
        Region.FromBox("java", 106, -12, 115, -4),
        Region.FromBox("kalimantan", 106, -4, 115, 6),
        Region.FromBox("nusa-tenggara", 115, -12, 126, -6),
        Region.FromBox("sulawesi", 115, -6, 126, 6),
        Region.FromBox("maluku", 126, -10, 134, 6),
        Region.FromBox("papua", 134, -10, 142, 2),
    ];

    public static bool TouchIndonesia(IEnumerable<Region> regions) => regions.Any(x => new GeoBox(94, -12, 142, 7).ShareOf(x.Bounds) > 0);

    /// <summary>A name goes into topics, addresses and ids as it is.</summary>
    public static bool IsName(string name) =>
        name.Length is > 0 and <= 64 && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_');

    /// <summary>Where regions share an edge or overlap, a place belongs to the first.</summary>
    public static Region? OwnerOf(this IEnumerable<Region> regions, GeoPoint place) =>
        regions.FirstOrDefault(region => region.Contains(place));

    /// <summary>A default region's name, west,south,east,north, or a GeoJSON file.</summary>
    public static Region Parse(string text, string? name = null, string folder = "")
    {
        if (Indonesia.FirstOrDefault(region => region.Name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return Region.FromPolygons(name ?? known.Name, [known.Rings]);
        }

        var numbers = text.Split(',')
            .Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : double.NaN);
        if (numbers.ToArray() is [var west, var south, var east, var north] box && box.All(double.IsFinite))
        {
            return Region.FromBox(name ?? "region", west, south, east, north);
        }

        var path = Path.Combine(folder, text);
        if (File.Exists(path) || Path.GetExtension(path).EndsWith("json", StringComparison.OrdinalIgnoreCase))
        {
            var stem = Path.GetFileNameWithoutExtension(path);
            return RegionFile.Read(name ?? (IsName(stem) ? stem : "region"), path);
        }

        throw new InvalidInputException(
            $"'{text}' is not west,south,east,north, a GeoJSON file, or one of "
            + $"{string.Join(", ", Indonesia.Select(region => region.Name))}");
    }
}
