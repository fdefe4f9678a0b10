using Xunit;

namespace Aftershock.Support;

/// <summary>
/// Finds the data and the programs that lie outside the repository, and skips a test that lacks them. Under CI=true, only a clone
/// with no ../shared folder at all may skip: a missing program, or a file missing from that folder, fails the test.
/// </summary>
public static class Needs
{
    public static string Repository { get; } = FindRepository();

    public static string IndonesiaCatalog => Shared("data/catalogs/usgs-indonesia-2000-2021.csv");

    public static string WestSumatraCatalog => Shared("data/catalogs/usgs-west-sumatra-2000-2024.csv");

    /// <summary>The selection of the Sumatra cluster paper, without its catalogue.</summary>
    public static string[] SumatraClusterOptions =>
    [
        "--region", "94,-6.2,109,6.7", "--from", "2004-01-01", "--to", "2019-01-01", "--min-magnitude", "5", "--max-depth", "1000",
        "--faults", Shared("data/layers/faults.geojson"), "--trenches", Shared("data/layers/trenches.geojson"),
    ];

    public static string Shared(string path)
    {
        var folder = Path.Combine(Repository, "..", "shared");
        Assert.SkipUnless(Directory.Exists(folder), $"needs ../shared/{path}");
        var full = Path.GetFullPath(Path.Combine(folder, path));
        return Path.Exists(full) ? full : Missing($"../shared/{path}");
    }

    public static string Program(string name)
    {
        var versions = Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [];
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin")
            .Concat(versions.Select(version => Path.Combine(version, "bin")));
        return folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists) ?? Missing($"the program {name}");
    }

    private static string Missing(string what)
    {
        Assert.False(Environment.GetEnvironmentVariable("CI") == "true", $"CI must have {what}");
        Assert.Skip($"needs {what}");
        return null;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Monitor.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
