using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Benchmarks;

/// <summary>
/// Merges BMKG's and USGS's catalogues with the <c>catalog</c> command, and counts its mistakes without knowing the true pairs.
/// AFTERSHOCK_PROGRAM may name the aftershock.dll of another version.
/// </summary>
internal static class AssociationBenchmark
{
    private const int FirstTestYear = 2019;

    // Far enough to part every true pair, and near enough to keep the bursts of aftershocks in which mistakes are made.
    private static readonly int[] ShiftMinutes = [-6, -5, -4, -3, -2, 2, 3, 4, 5, 6];

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        using var gzip = new GZipStream(File.OpenRead(Needs.Shared("data/catalogs/bmkg-2016-2020.csv.gz")), CompressionMode.Decompress);
        using var reader = new StreamReader(gzip);
        var bmkg = (await reader.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(Parse).ToList();
        var period = (From: bmkg.Min(x => x.Time), To: bmkg.Max(x => x.Time));
        var usgsLines = File.ReadAllLines(Needs.IndonesiaCatalog);
        var usgsPath = Path.Combine(folder.Path, "usgs.csv");
        var inPeriod = usgsLines.Skip(1).Where(line => Parse(line).Time is var time && time >= period.From && time <= period.To);
        File.WriteAllLines(usgsPath, inPeriod.Prepend(usgsLines[0]));

        var real = await MergeAsync(usgsPath, bmkg);
        var shifted = new List<Quake>();
        foreach (var minutes in ShiftMinutes)
        {
            shifted.AddRange((await MergeAsync(usgsPath, bmkg.ConvertAll(x => x with { Time = x.Time.AddMinutes(minutes) }))).Merged);
        }

        foreach (var minMagnitude in (double[])[5, 0])
        {
            foreach (var isTest in (bool[])[false, true])
            {
                Measure.Report(
                    $"Association, {(isTest ? "2019 and 2020" : "2016 to 2018")}, {(minMagnitude > 0 ? "M5 and above" : "all magnitudes")}",
                    Invariant($"{real.Merged.Count(Counts)} merged, {real.Doubles.Count(Counts)} possibly double, ")
                    + Invariant($"{shifted.Count(Counts) / (double)ShiftMinutes.Length:F1} wrongly merged in each shifted catalogue"));

                bool Counts(Quake quake) => quake.Magnitude >= minMagnitude && (quake.Time.Year >= FirstTestYear) == isTest;
            }
        }
    }

    /// <summary>
    /// Returns USGS's events that were merged, and those left alone within 60 s and 500 km of a lone BMKG event. Each has the larger
    /// magnitude of its pair.
    /// </summary>
    private static async Task<(List<Quake> Merged, List<Quake> Doubles)> MergeAsync(string usgsPath, List<Quake> bmkg)
    {
        var bmkgPath = Path.Combine(Path.GetDirectoryName(usgsPath), "bmkg.csv");
        var lines = bmkg.Select(x => Invariant($"{x.Time.UtcDateTime:O},{x.Epicentre.Latitude},{x.Epicentre.Longitude},{x.Magnitude}"));
        File.WriteAllLines(bmkgPath, lines.Prepend("time,latitude,longitude,mag"));
        string[] arguments = ["catalog", usgsPath, bmkgPath, "--json"];
        using var process = Environment.GetEnvironmentVariable("AFTERSHOCK_PROGRAM") is { } program
            ? new ChildProcess("dotnet", [program, .. arguments])
            : ChildProcess.Aftershock(arguments);
        if (await process.ExitCodeAsync() != 0)
        {
            throw new InvalidOperationException(process.Errors);
        }

        var events = JsonNode.Parse(process.Output)["events"].AsArray().ToLookup(
            x => (IsUsgs: (string)x["source"] == "usgs", Reports: (int)x["reports"]),
            x => new Quake((DateTimeOffset)x["time"], new GeoPoint((double)x["latitude"], (double)x["longitude"]), (double)x["magnitude"]));
        var loneBmkg = events[(false, 1)].ToList();

        // The output leaves out the rows that were merged, and each belongs to the merged event that is nearest in time.
        var merged = WithPartners(events[(true, 2)], [.. bmkg.Except(loneBmkg)]);
        return (merged, WithPartners(events[(true, 1)], loneBmkg));
    }

    private static List<Quake> WithPartners(IEnumerable<Quake> usgs, List<Quake> bmkg)
    {
        var byMinute = bmkg.ToLookup(x => x.Time.ToUnixTimeSeconds() / 60);
        var paired = new List<Quake>();
        foreach (var quake in usgs)
        {
            var minute = quake.Time.ToUnixTimeSeconds() / 60;
            var partner = byMinute[minute - 1].Concat(byMinute[minute]).Concat(byMinute[minute + 1])
                .Where(x => (x.Time - quake.Time).Duration().TotalSeconds <= 60 && x.Epicentre.DistanceKm(quake.Epicentre) <= 500)
                .MinBy(x => (x.Time - quake.Time).Duration());
            if (partner is not null)
            {
                paired.Add(quake with { Magnitude = Math.Max(quake.Magnitude, partner.Magnitude) });
            }
        }

        return paired;
    }

    private static Quake Parse(string line)
    {
        var cells = line.Split(',');
        return new Quake(DateTimeOffset.Parse(cells[0], CultureInfo.InvariantCulture), new GeoPoint(Number(1), Number(2)), Number(4));

        double Number(int index) => double.Parse(cells[index], CultureInfo.InvariantCulture);
    }

    private sealed record Quake(DateTimeOffset Time, GeoPoint Epicentre, double Magnitude);
}
