using Aftershock.EndToEnd.Tests;

namespace Aftershock.Benchmarks;

internal static class PageBenchmark
{
    /// <summary>What Chromium transfers for the first view, with an empty cache, all regions fitted and every layer at hand.</summary>
    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        await using var mirror = new MirrorStandIn();
        await Measure.ProcessAsync(1, "import", Needs.IndonesiaCatalog, "--data", folder.Path);
        using var monitor = await RunningMonitor.RunAsync(folder.Path, "--mirror", $"{mirror.Url}");
        await monitor.WaitForFitsAsync();
        using var sensor = await MqttProbe.ConnectAsync(monitor.MqttPort);
        await sensor.PublishAsync("aftershock/events/benchmark", Synthetic.Message("1", DateTimeOffset.UtcNow, -0.25, 119.85, 7.5));
        var alerts = await monitor.WaitForAsync("alerts", reply => reply["alerts"].AsArray().Count > 0);
        var views = new[] { ("The whole country", ""), ("An alert's link, with borders", $"?alert={alerts["alerts"][0]["alertId"]}") };
        foreach (var (name, query) in views)
        {
            await using var browser = await Browser.OpenAsync(monitor.Http.BaseAddress, query);
            await browser.SeeAsync(query.Length > 0 ? "path.regencies[d*=L]" : "img.forecast");
            await browser.SeeAsync("path.land[d*=L]");
            await browser.LoadedAsync();
            var bytes = await browser.Page.EvaluateAsync<int>(
                "performance.getEntries().reduce((sum, x) => sum + (x.transferSize ?? 0), 0)");
            Measure.Report(name, $"{bytes / 1000} kB");
        }
    }
}
