namespace Aftershock.EndToEnd.Tests;

public sealed class ClusterTests : IDisposable
{
    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task The_monitor_says_what_it_lacks_then_fetches_the_layers_fits_serves_and_shows_the_hotspots_and_keeps_them()
    {
        await using var mirror = new MirrorStandIn();
        using var import = ChildProcess.Aftershock(["import", Needs.IndonesiaCatalog, "--data", _data.Path]);
        Assert.Equal(0, await import.ExitCodeAsync());
        string[] java = ["--config", _data.Write("settings.json", """{ "regions": ["java"] }""")];
        using (var offline = await RunningMonitor.RunAsync(_data.Path, java))
        {
            var status = await offline.WaitForFitsAsync();
            Assert.Contains("lacks the faults and trenches layers", (string)status["clusterModels"][0]["note"]);
            Assert.Equal("fitted", (string)status["models"][0]["origin"]);
        }

        string model;
        using (var online = await RunningMonitor.RunAsync(_data.Path, [.. java, "--mirror", $"{mirror.Url}"]))
        {
            Assert.All((await online.WaitForFitsAsync())["layers"].AsArray(), layer => Assert.Equal("ready", (string)layer["state"]));
            model = (await online.GetAsync("regions/java/cluster")).ToJsonString();
            Assert.Contains("Pelabuhanratu", (await online.GetAsync("hotspots")).ToJsonString());

            await using var browser = await Browser.OpenAsync(online.Http.BaseAddress);
            await browser.ChooseAsync("Layer", "Long-term hotspots");
            await browser.SeeAsync(".hotspot");
            await browser.SeeAsync(".credits", "GEM Global Active Faults");
            await browser.ChooseAsync("Layer", "Hazard");
            await browser.SeeAsync(".legend", "in g");
            await browser.LoadedAsync();
            await browser.SeeAsync("img.forecast");
            await browser.FollowAsync("Models");
            foreach (var plot in new[] { "#history", "#residuals", "#envelope", "#hazard" })
            {
                await browser.SeeAsync($"{plot} canvas");
            }

            await browser.AuditAsync();
            Assert.Empty(browser.Faults);
        }

        mirror.Requests.Clear();
        using var restarted = await RunningMonitor.RunAsync(_data.Path, [.. java, "--mirror", $"{mirror.Url}"]);
        await restarted.WaitForFitsAsync();
        Assert.Equal(model, (await restarted.GetAsync("regions/java/cluster")).ToJsonString());
        Assert.Empty(mirror.Requests);
    }
}
