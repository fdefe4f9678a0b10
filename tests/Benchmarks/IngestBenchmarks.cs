using System.Diagnostics;
using static System.FormattableString;

namespace Aftershock.Benchmarks;

internal static class IngestBenchmarks
{
    private const int ReportsPerSecond = 1000;
    private const int Seconds = 60;

    /// <summary>Rows as USGS writes them, with ids in no order.</summary>
    public static async Task ImportAsync()
    {
        using var folder = new TempFolder();
        var path = Path.Combine(folder.Path, "million.csv");
        var random = new Random(1);
        File.WriteAllLines(path, Enumerable.Range(0, 1_000_000).Select(Row).Prepend(File.ReadLines(Needs.IndonesiaCatalog).First()));
        var run = await Measure.ProcessAsync(1, "import", path, "--data", folder.Path);
        Measure.Report("Import of a million rows", $"{run.Output["added"]} added in {run.Seconds:F1} s, {run.PeakMegabytes:F0} MB");

        string Row(int i) => Invariant($"{Synthetic.Start.AddSeconds(300.0 * i).UtcDateTime:s}.120Z,{random.NextDouble() * -10:F4},")
            + Invariant($"{95 + (random.NextDouble() * 45):F4},35,{3 + (random.Next(30) / 10.0)},mb,,72,1.692,0.76,")
            + Invariant($"us,us{random.NextInt64():x},")
            + "2022-05-03T19:53:31.176Z,\"63 km N of Palu, Indonesia\",earthquake,6.8,1.9,0.176,9,reviewed,us,us";
    }

    public static async Task FloodAsync()
    {
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync();
        await FloodAsync("embedded broker, 1 sender", null, senders: 1);
        await FloodAsync("embedded broker, 20 senders", null, senders: 20);
        await FloodAsync("mosquitto, 1 sender", mosquitto, senders: 1);
    }

    /// <summary>Every report is of the present moment, which is the hardest case for association. One in ten is modelled.</summary>
    private static async Task FloodAsync(string name, Mosquitto outside, int senders)
    {
        using var folder = new TempFolder();
        using var monitor = await RunningMonitor.RunAsync(folder.Path, outside is null ? [] : ["--mqtt-broker", $"{outside.Url}"]);
        await monitor.WaitForAsync("status", status => (bool)status["ready"]);
        var probes = await Task.WhenAll(
            Enumerable.Range(0, senders).Select(_ => MqttProbe.ConnectAsync(outside?.Port ?? monitor.MqttPort)));
        var timer = Stopwatch.StartNew();
        var random = new Random(2);
        var sent = new List<Task>();
        for (var i = 0; i < ReportsPerSecond * Seconds; i++)
        {
            await Task.Delay(i > timer.Elapsed.TotalSeconds * ReportsPerSecond ? 5 : 0);
            var latitude = -10 + (15 * random.NextDouble());
            var longitude = 95 + (45 * random.NextDouble());
            var message = Synthetic.Message($"{i}", DateTimeOffset.UtcNow, latitude, longitude, i % 10 == 0 ? 4.6 : 3);
            sent.Add(probes[i % senders].PublishAsync($"aftershock/events/net{i % senders}", message));
        }

        await Task.WhenAll(sent);
        await monitor.WaitForAsync("status", status => (int)status["sources"][1]["received"] >= sent.Count);
        var lagSeconds = timer.Elapsed.TotalSeconds - Seconds;
        var stored = 0;
        for (var next = "/api/v1/events?limit=20000"; next is not null;)
        {
            var page = System.Text.Json.Nodes.JsonNode.Parse(await monitor.Http.GetStringAsync(next));
            stored += page["features"].AsArray().Sum(x => (int)x["properties"]["reports"]);
            next = (string)page["next"];
        }

        Measure.Report(
            $"1,000 reports a second for a minute, {name}",
            $"{stored} of {sent.Count} stored, the last {lagSeconds:F1} s after the end");
        Array.ForEach(probes, probe => probe.Dispose());
    }
}
