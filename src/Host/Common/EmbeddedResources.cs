using System.Globalization;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Common;

/// <summary>The files that the build embeds in the program.</summary>
internal static class EmbeddedResources
{
    private static readonly Lazy<Gazetteer> LazyGazetteer = new(() => new Gazetteer(ReadTowns()));

    public static Gazetteer Gazetteer => LazyGazetteer.Value;

    public static Stream? Open(string name) => typeof(EmbeddedResources).Assembly.GetManifestResourceStream(name);

    public static IEnumerable<string> ListFolder(string folder) => typeof(EmbeddedResources).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith($"{folder}/", StringComparison.Ordinal))
        .Order(StringComparer.Ordinal);

    public static string? ReadText(string name)
    {
        using var reader = Open(name) is { } stream ? new StreamReader(stream) : null;
        return reader?.ReadToEnd();
    }

    private static IEnumerable<Town> ReadTowns()
    {
        using var reader = new StreamReader(Open("dashboard/towns.tsv")!);
        while (reader.ReadLine()?.Split('\t') is [var name, var latitude, var longitude, var population])
        {
            yield return new Town(name, new GeoPoint(Number(latitude), Number(longitude)), (int)Number(population));
        }

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }
}
