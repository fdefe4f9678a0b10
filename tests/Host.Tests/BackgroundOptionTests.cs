using System.Text.Json.Nodes;
using Aftershock.Host.Hosting;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Layers;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

public sealed class BackgroundOptionTests : IDisposable
{
    private static readonly TimeWindow History = Synthetic.Years(2);
    private static readonly List<Earthquake> Events = FaultZone.Catalog(3, History, 90);

    private readonly TempFolder _folder = new();

    private string[] Selection => ["--catalog", _folder.Write("quakes.csv", Synthetic.ToCsv(Events)), "--region", "118,-4,124,2"];

    private string[] Faults => ["--faults", _folder.Write("fault.geojson", FaultZone.GeoJson)];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Layers_change_a_classic_fit_only_on_request()
    {
        string[] fixedValues = ["A=0.1", "c=0.01", "alpha=1", "p=1.2", "D2=50", "q=2", "gamma=1"];
        string[] fit = ["fit", "etas", .. Selection, .. fixedValues.SelectMany(x => new[] { "--fix", x })];
        var plain = await Cli.JsonAsync(fit);
        var auto = await Cli.JsonAsync([.. fit, .. Faults]);
        var cluster = await Cli.JsonAsync([.. fit, .. Faults, "--background", "cluster"]);

        Assert.Equal(plain.ToJsonString(), auto.ToJsonString());
        Assert.Equal(0.5, (double)cluster["trendShare"]);
        Assert.True((double)cluster["logLikelihood"] > (double)plain["logLikelihood"]);
    }

    [Fact]
    public async Task Evaluate_uses_the_trend_on_a_short_history_unless_told_not_to()
    {
        string[] evaluate = ["evaluate", .. Selection, .. Faults, "--test-from", "2011-02-01"];
        var auto = await Cli.JsonAsync(evaluate);
        var kernels = await Cli.JsonAsync([.. evaluate, "--background", "kernels"]);

        Assert.Null(kernels["trendShare"]);
        Assert.InRange((double)auto["trendShare"], 0.5, 1);
        Assert.True((double)auto["logLikelihoodPerEvent"] > (double)kernels["logLikelihoodPerEvent"]);
    }

    [Theory]
    [InlineData("fit", "etas")]
    [InlineData("evaluate", "--test-from", "2011-02-01")]
    [InlineData("forecast", "--at", "2011-02-01")]
    public async Task A_command_refuses_the_cluster_background_without_layers(params string[] command)
    {
        var result = await Cli.RunAsync([.. command, .. Selection, "--data", _folder["empty"], "--background", "cluster"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("--background cluster needs layers", result.Errors);
    }

    [Fact]
    public async Task The_monitor_explains_missing_layers_and_refits_when_they_arrive()
    {
        var settings = new MonitorSettings
        {
            Api = new ApiOptions { Urls = "http://127.0.0.1:0" },
            Mqtt = new MqttOptions { Port = 0 },
            DataFolder = _folder["data"],
            Regions = [Synthetic.Box],
            Shaking = null,
            Background = SettingsLoader.Load(null, [new SettingFlag("test", "model.background", "cluster")]).Background,
        };
        var clock = new FakeTimeProvider(History.To);
        using var database = Database.InMemory();
        await using var monitor = MonitorHost.CreateLive(settings, database, clock);
        await monitor.StartAsync(default);
        using var http = new HttpClient { BaseAddress = monitor.Url };
        var reports = Events.Select(x => new Report("usgs", x.Id, new Origin(x.Time, x.Epicentre, x.DepthKm, x.Magnitude)));
        var batch = new ReportBatch { Reports = [.. reports], Coverage = new Coverage("usgs", Synthetic.Box.Bounds, 2.5, History) };
        await monitor.Catalog.StoreAsync(batch, default);
        await Expect.Eventually(() => Model().Events == Events.Count && monitor.Get<RefitService>().Pending == 0, "the first fit");
        var kernels = Model();
        Assert.Contains("cluster background: there are no layers", await NoteAsync());

        var path = PublicLayer.Faults.PathIn(settings.DataFolder);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.Move(Faults[1], path);
        await Expect.Eventually(
            () =>
            {
                clock.Advance(TimeSpan.FromSeconds(10));
                return Model().Version > kernels.Version && monitor.Get<RefitService>().Pending == 0;
            },
            "the refit with the layer");

        Assert.InRange(RateAlongFault(Model()) / RateAlongFault(kernels), 1.05, 5);
        Assert.DoesNotContain("cluster background", await NoteAsync());

        RegionModel Model() => monitor.Latest.Forecasts[0].Model;

        async Task<string> NoteAsync() => (string)JsonNode.Parse(await http.GetStringAsync("api/v1/status"))["models"][0]["note"];
    }

    private static double RateAlongFault(RegionModel model) =>
        Enumerable.Range(0, 60).Average(row => model.Background.RateAt(new GeoPoint(-3.95 + (row / 10.0), FaultZone.Longitude)));
}
