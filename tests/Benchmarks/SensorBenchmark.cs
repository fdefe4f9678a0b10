using System.Diagnostics;
using System.Text;
using System.Text.Json;
using MQTTnet;

namespace Aftershock.Benchmarks;

internal static class SensorBenchmark
{
    private const int Stations = 1000;
    private const int Seconds = 240;

    /// <summary>1,000 stations in real time, with knocks and one M7, through the embedded broker of a monitor with all regions.</summary>
    public static async Task SteadyAsync()
    {
        using var folder = new TempFolder();
        var network = new ShakenNetwork(1, Stations, 600);
        var start = DateTimeOffset.UtcNow.AddSeconds(10);
        network.Knock(ShakenNetwork.Seconds(start), Seconds, perStationHour: 6);
        network.Strike(new("", start.AddSeconds(70), ShakenNetwork.At(20, 30), 15, 7));
        using var monitor = await RunningMonitor.RunAsync(folder.Path, "--stations", folder.Write("stations.csv", network.StationsCsv));
        using var client = await ConnectAsync(monitor.MqttPort);
        using var process = Process.GetProcessById(monitor.Process.Id);
        var minutes = new List<string>();
        foreach (var minute in network.Packets(ShakenNetwork.Seconds(start), Seconds).Chunk(Stations * 58).Take(4))
        {
            await Task.Delay(Until(minute[0]));
            process.Refresh();
            var used = process.TotalProcessorTime;
            var timer = Stopwatch.StartNew();
            foreach (var packet in minute)
            {
                await Task.Delay(Until(packet));
                await client.PublishStringAsync($"aftershock/sensors/{packet.Station}", packet.ToJson());
            }

            process.Refresh();
            minutes.Add($"{(process.TotalProcessorTime - used) / timer.Elapsed:F2} cores and {process.WorkingSet64 >> 20} MB");
        }

        var status = await monitor.GetAsync("status");
        var found = (await monitor.GetAsync("detections"))["detections"].AsArray();
        Measure.Report(
            "1,000 stations at 31.25 Hz, whole process, by minute",
            $"{string.Join("; ", minutes)}. Dropped: {status["sensors"]["dropped"]}. "
                + $"Found: {string.Join(", ", found.Select(x => $"M{x["magnitude"]}"))}");

        static TimeSpan Until(SamplePacket x) =>
            TimeSpan.FromSeconds(Math.Max(0, x.End + 0.3 - ShakenNetwork.Seconds(DateTimeOffset.UtcNow)));
    }

    /// <summary>Sends five times the samples of 1,000 stations until it is stopped.</summary>
    public static async Task FloodAsync(int port, ShakenNetwork network, CancellationToken stop)
    {
        using var client = await ConnectAsync(port);
        var payloads = network.Packets(0, 4).Select(x => Encoding.UTF8.GetBytes(
            JsonSerializer.Serialize(new { device_id = x.Station, x = x.X, y = x.Y, z = x.Z }))).ToArray();
        var timer = Stopwatch.StartNew();
        for (var sent = 0L; !stop.IsCancellationRequested; await Task.Delay(10, CancellationToken.None))
        {
            for (; sent < 5000 * timer.Elapsed.TotalSeconds && !stop.IsCancellationRequested; sent++)
            {
                await client.PublishBinaryAsync("traces/flood/device", payloads[sent % payloads.Length], cancellationToken: default);
            }
        }
    }

    private static async Task<IMqttClient> ConnectAsync(int port)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());
        return client;
    }
}
