using System.Text.Json.Nodes;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Benchmarks;

/// <summary>How well 'detect' does on simulated networks of 9 to 36 stations, about 50 km apart, with knocks.</summary>
internal static class DetectionBenchmark
{
    private const int Networks = 10;
    private const int Trials = 8;
    private const int TrialSeconds = 300;

    public static async Task RunAsync()
    {
        Measure.Report("Single earthquakes of M4.5 to 8.5, inside the network", await TryAsync(reach: 0.5, pairs: false));
        Measure.Report("The same up to a network's width outside it", await TryAsync(reach: 1.5, pairs: false));
        Measure.Report("Pairs of M5 to 7, a minute apart, inside it", await TryAsync(reach: 0.5, pairs: true));
    }

    private static async Task<string> TryAsync(double reach, bool pairs)
    {
        var errors = new List<(double Km, double Seconds, double Size, double Delay, bool IsInside)>();
        var count = 0;
        var extra = 0;
        for (var seed = 0; seed < Networks; seed++)
        {
            var (quakes, found) = await DetectAsync(seed, reach, pairs);
            foreach (var quake in quakes)
            {
                if (found.Find(x => Math.Abs(Since(quake, x["time"])) < 20) is { } x && found.Remove(x))
                {
                    var km = quake.Epicentre.DistanceKm(new GeoPoint((double)x["latitude"], (double)x["longitude"]));
                    var size = (double)x["magnitude"] - quake.Magnitude;
                    var seconds = Math.Abs(Since(quake, x["time"]));
                    var delay = Since(quake, x["firstReportedAt"]);
                    errors.Add((km, seconds, size, delay, km <= (double)x["uncertaintyKm"]));
                }
            }

            count = count + quakes.Count;
            extra = extra + found.Count;
        }

        return $"{errors.Count} of {count} found, {extra} extra; median error {Median(errors.Select(x => x.Km)):F0} km, "
            + $"{Median(errors.Select(x => x.Seconds)):F1} s and {Median(errors.Select(x => Math.Abs(x.Size))):F1} in magnitude; "
            + $"{errors.Count(x => x.IsInside)} within their uncertainty; reported after {Median(errors.Select(x => x.Delay)):F0} s";

        static double Since(Earthquake quake, JsonNode time) => (Synthetic.Time((string)time) - quake.Time).TotalSeconds;

        static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);
    }

    private static async Task<(List<Earthquake> Quakes, List<JsonNode> Found)> DetectAsync(int seed, double reach, bool pairs)
    {
        var random = new Random(seed);
        var side = 3 + (seed % 4);
        var network = new ShakenNetwork(100 + seed, side * side, 50 * side);
        var quakes = new List<Earthquake>();
        var starts = Enumerable.Range(0, Trials).Select(trial => Synthetic.Start.AddHours(trial)).ToList();
        foreach (var start in starts)
        {
            network.Knock(ShakenNetwork.Seconds(start), TrialSeconds, perStationHour: 6);
            quakes.AddRange(Enumerable.Range(0, pairs ? 2 : 1).Select(i => new Earthquake(
                "",
                start.AddSeconds(30 + (60 * i)),
                ShakenNetwork.At(Offset(), Offset()),
                5 + (30 * random.NextDouble()),
                pairs ? 5 + (2 * random.NextDouble()) : 4.5 + (4 * random.NextDouble()))));
        }

        quakes.ForEach(network.Strike);
        using var folder = new TempFolder();
        var lines = starts.SelectMany(start => network.Packets(ShakenNetwork.Seconds(start), TrialSeconds)).Select(x => x.ToJson());
        var messages = folder.Write("messages", string.Join('\n', lines));
        var stations = folder.Write("list", network.StationsCsv);
        using var detect = ChildProcess.Aftershock(["detect", messages, "--stations", stations, "--json"]);
        await detect.ExitCodeAsync();
        return (quakes, [.. JsonNode.Parse(detect.Output)["events"].AsArray()]);

        double Offset() => 50 * side * reach * ((2 * random.NextDouble()) - 1);
    }
}
