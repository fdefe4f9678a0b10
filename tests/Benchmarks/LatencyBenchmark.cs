using System.Diagnostics;
using System.Threading.Channels;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Benchmarks;

/// <summary>From publishing a report to hearing its alert, through the real program and its store on disk.</summary>
internal static class LatencyBenchmark
{
    private const int Reports = 500;

    private static readonly GeoPoint[] Places =
        [new(-2, 100), new(-9, 110), new(1, 112), new(-8.5, 119), new(-0.3, 119.8), new(1, 126.1), new(-2, 138)];

    public static async Task RunAsync()
    {
        var real = Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog);
        var once = await MeasureAsync(real);
        Measure.Report("Report in to alert out, 22 years of history", Describe(once));
        var tenfold = await MeasureAsync(Enumerable.Range(0, 10).SelectMany(age => Earlier(real, age)));
        Measure.Report(
            "The same with ten times the history",
            $"{Describe(tenfold)}; {Percentile(tenfold, 99) / Percentile(once, 99):F2} times as slow");
    }

    public static async Task WithViewersAsync() => Measure.Report(
        "Report in to alert out, with 500 viewers",
        Describe(await MeasureAsync(Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog), viewers: 500)));

    public static async Task InFloodAsync() => Measure.Report(
        "Report in to alert out, in a flood of 5,000 packets of samples a second",
        Describe(await MeasureAsync(Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog), flood: new ShakenNetwork(1, 1000, 600))));

    private static double Percentile(List<double> times, int percent) => times.Order().ElementAt((times.Count * percent / 100) - 1);

    private static string Describe(List<double> times) =>
        $"median {Percentile(times, 50):F1} ms, 99th percentile {Percentile(times, 99):F1} ms, first {times[0]:F0} ms";

    private static IEnumerable<Earthquake> Earlier(List<Earthquake> events, int age)
    {
        var random = new Random(age);
        return events.Select(x => x with
        {
            Id = $"{x.Id}-{age}",
            Time = x.Time.AddDays(-8036 * age),
            Epicentre = new GeoPoint(x.Epicentre.Latitude + Jitter(), x.Epicentre.Longitude + Jitter()),
        });

        double Jitter() => age == 0 ? 0 : 0.1 * (random.NextDouble() - 0.5);
    }

    private static async Task<List<double>> MeasureAsync(IEnumerable<Earthquake> history, int viewers = 0, ShakenNetwork flood = null)
    {
        using var folder = new TempFolder();
        await Measure.ProcessAsync(1, "import", folder.Write("history.csv", Synthetic.ToCsv(history)), "--data", folder.Path);

        // Every report makes a refit due, so one is always running.
        var settings = folder.Write("settings.json", """{ "refit": { "burstEvents": 1, "intervalHours": 0.001 } }""");
        string[] stations = flood is null ? [] : ["--stations", folder.Write("stations.csv", flood.StationsCsv)];
        using var monitor = await RunningMonitor.RunAsync(folder.Path, ["--config", settings, .. stations]);
        await Expect.Eventually(
            async () => (await monitor.GetAsync("status"))["models"].AsArray().Any(model => model["lastRefitAt"] is not null),
            "the first refit",
            minutes: 10);
        using var probe = await MqttProbe.ConnectAsync(monitor.MqttPort, "aftershock/alerts/#");
        await using var audience = await Audience.GatherAsync(monitor.Http.BaseAddress, viewers);
        using var over = new CancellationTokenSource();
        var flooding = flood is null ? Task.CompletedTask : Task.Run(() => SensorBenchmark.FloodAsync(monitor.MqttPort, flood, over.Token));
        var heard = Channel.CreateUnbounded<(long At, string Payload)>();
        probe.Heard += (_, payload) => heard.Writer.TryWrite((Stopwatch.GetTimestamp(), payload));

        var times = new List<double>();
        var busy = 0;
        for (var i = 0; i < Reports; i++)
        {
            var (latitude, longitude) = Places[i % Places.Length];
            var report = Synthetic.Message($"{i}", DateTimeOffset.UtcNow, latitude, longitude, 7.5);
            times.Add(await RoundTripAsync(report, "raised"));
            busy += (int)(await monitor.GetAsync("status"))["fitsPending"] > 0 ? 1 : 0;
            await RoundTripAsync($$"""{"id":"{{i}}","deleted":true}""", "cancelled");
            await Task.Delay(20);
        }

        await over.CancelAsync();
        await flooding;
        await audience.CheckAllHeardAsync(2 * Reports);
        return busy >= 0.9 * Reports ? times : throw new InvalidOperationException($"a refit ran during only {busy} of the reports");

        async Task<double> RoundTripAsync(string message, string kind)
        {
            var start = Stopwatch.GetTimestamp();
            await probe.PublishAsync("aftershock/events/benchmark", message);
            var (at, payload) = await heard.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(30));
            return payload.Contains($"\"kind\":\"{kind}\"")
                ? Stopwatch.GetElapsedTime(start, at).TotalMilliseconds
                : throw new InvalidOperationException(payload);
        }
    }
}
