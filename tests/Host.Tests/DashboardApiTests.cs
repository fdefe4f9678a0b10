using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

/// <summary>The routes that the dashboard's pages rest on.</summary>
public abstract class DashboardApiTests(bool onPostgres) : IAsyncLifetime
{
    private const string Friend = "https://maps.example.org";

    private readonly FakeTimeProvider _clock = new(Synthetic.Start.AddDays(3));
    private readonly HttpClient _http = new();
    private TestStore _store;
    private Database _database;
    private MonitorHost _monitor;

    public async ValueTask InitializeAsync()
    {
        var settings = new MonitorSettings
        {
            Api = new ApiOptions { Urls = "http://127.0.0.1:0", CorsOrigins = [Friend] },
            Mqtt = new MqttOptions { Port = 0 },
            Regions = [Synthetic.Box],
            TickPeriod = TimeSpan.FromHours(1),
            Shaking = null,
        };
        _store = await TestStore.NewAsync(onPostgres);
        _database = _store.Open();
        _monitor = MonitorHost.CreateLive(settings, _database, _clock);
        await _monitor.StartAsync(default);
        _http.BaseAddress = new Uri(_monitor.Url, "api/v1/");
        await StoreAsync(
            Synthetic.Quake("main", 0, -1, 121, 7.5),
            Synthetic.Quake("soon", 0.02, -1.1, 121, 6),
            Synthetic.Quake("later", 1.5, -0.9, 121.1, 5),
            Synthetic.Quake("elsewhere", 2.9, 1.5, 118.5, 7));
    }

    public async ValueTask DisposeAsync()
    {
        await _monitor.DisposeAsync();
        _database.Dispose();
        _store.Dispose();
        _http.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_map_its_squares_and_a_place_agree_and_the_chance_grows_with_the_horizon()
    {
        var place = (await GetAsync("place?lat=-1.05&lon=121.05"))["chances"].AsArray().Where(x => (int)x["magnitude"] == 6).ToList();
        var squares = (await GetAsync("regions/box/map?magnitude=6&days=7&format=geojson"))["features"].AsArray();
        var square = squares.Single(x => x["geometry"]["coordinates"][0][0].ToJsonString() == "[121,-1.1]");
        var intensity = await GetAsync("intensity?lat=-1.05&lon=121.05");

        Assert.Equal(60 * 60, squares.Count);
        Expect.Close((double)place[1]["probability"], (double)square["properties"]["value"], 0.01);
        Assert.Equal(place.Select(x => (double)x["probability"]).Order().Distinct(), place.Select(x => (double)x["probability"]));
        Expect.Close((double)intensity["probability"], await CellAsync("probability"), 0.01);
        Expect.Close((double)intensity["backgroundPerDayPerKm2"], await CellAsync("background"), 0.01);
        Assert.InRange(await CellAsync("clustering"), 0.99, 1);
        Assert.InRange(await CellAsync("ratio"), 100, 1e5);

        async Task<double> CellAsync(string layer)
        {
            var map = await GetAsync($"regions/box/map?layer={layer}");
            var column = (int)(10 * (121.05 - (double)map["west"]));
            var row = (int)(10 * (-1.05 - (double)map["south"]));
            return (double)map["values"][(row * (int)map["columns"]) + column];
        }
    }

    [Fact]
    public async Task Sequences_leave_out_aftershocks_and_count_what_came_in_each_stretch()
    {
        var list = (await GetAsync("sequences"))["sequences"].AsArray();
        var sequence = await GetAsync($"sequences/{list[0]["id"]}");

        Assert.Equal([(7.5, 2), (7, 0)], list.Select(x => ((double)x["magnitude"], (int)x["aftershocks"])));
        Assert.Equal([1, 0, 0, 0, 1, null, null, null], sequence["course"].AsArray().Select(x => (int?)x["observed"]));
        Assert.Equal([6, 5], sequence["events"].AsArray().Select(x => (int)x["magnitude"]));
        Assert.Contains("S121", (string)sequence["alertIds"].AsArray().Single());
    }

    [Fact]
    public async Task A_reply_is_compressed_not_sent_again_while_it_stands_and_never_served_stale()
    {
        _http.DefaultRequestHeaders.AcceptEncoding.ParseAdd("gzip");
        string[] paths = ["regions/box/map", "events", "regions/box/forecast"];
        foreach (var (i, path) in paths.Index())
        {
            using var first = await _http.GetAsync(path);
            Assert.Equal(["gzip"], first.Content.Headers.ContentEncoding);
            _http.DefaultRequestHeaders.IfNoneMatch.Add(first.Headers.ETag);
            Assert.Equal(HttpStatusCode.NotModified, (await _http.GetAsync(path)).StatusCode);

            await StoreAsync(Synthetic.Quake($"new {i}", 2.95, -3, 119 + i, 6));
            Assert.Equal(HttpStatusCode.OK, (await _http.GetAsync(path)).StatusCode);
        }
    }

    [Theory]
    [InlineData(Friend, true)]
    [InlineData("https://stranger.example.org", false)]
    public async Task Only_a_listed_origin_may_read_even_from_the_cache(string origin, bool isAllowed)
    {
        _http.DefaultRequestHeaders.Add("Origin", Friend);
        await _http.GetAsync("events");
        _http.DefaultRequestHeaders.Remove("Origin");
        _http.DefaultRequestHeaders.Add("Origin", origin);

        Assert.Equal(isAllowed, (await _http.GetAsync("events")).Headers.Contains("Access-Control-Allow-Origin"));
    }

    [Fact]
    public async Task Following_next_gives_every_message_once()
    {
        var all = (await GetAsync("messages"))["messages"].AsArray();
        var paged = new List<string>();
        for (var next = "messages?limit=1"; next is not null;)
        {
            var page = await GetAsync(next);
            paged.Add((string)page["messages"].AsArray().Single()["id"]);
            next = (string)page["next"];
        }

        Assert.True(all.Count > 1);
        Assert.Equal(all.Select(x => (string)x["id"]), paged);
    }

    [Theory]
    [InlineData("regions/box/map?layer=tsunami", 400, "not one of probability")]
    [InlineData("regions/box/map?days=2", 400, "1, 7 or 30")]
    [InlineData("regions/box/map?magnitude=NaN", 400, "magnitude")]
    [InlineData("regions/box/map?layer=shaking", 503, "shaking.enabled")]
    [InlineData("regions/box/map?layer=hazard", 404, "no catalogue")]
    [InlineData("regions/box/cluster/envelope", 404, "no cluster model")]
    [InlineData("regions/mars/residuals", 404, "no such region")]
    [InlineData("place?lat=50&lon=0", 404, "in no region")]
    [InlineData("sequences/999", 404, "no such modelled earthquake")]
    [InlineData("nothing", 404, "Not Found")]
    public async Task A_refusal_is_a_problem_document_with_the_cause(string path, int status, string cause)
    {
        using var reply = await _http.GetAsync(path);

        Assert.Equal((status, "application/problem+json"), ((int)reply.StatusCode, reply.Content.Headers.ContentType.MediaType));
        Assert.Contains(cause, await reply.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_real_monitor_takes_no_invented_earthquake() => Assert.Equal(
        HttpStatusCode.NotFound, (await _http.PostAsJsonAsync("exercise/what-if", new GeoPoint(-1, 121))).StatusCode);

    private async Task StoreAsync(params Earthquake[] quakes)
    {
        var reports = quakes.Select(x => new Report("usgs", x.Id, new Origin(x.Time, x.Epicentre, x.DepthKm, x.Magnitude)));
        var judged = new TaskCompletionSource();
        using var listener = _monitor.Get<CurrentForecasts>().Updates.Subscribe(outlook =>
            _ = outlook.Forecasts[0].Events.Any(x => x.Epicentre == quakes[0].Epicentre) && judged.TrySetResult());
        await _monitor.Catalog.StoreAsync(new ReportBatch { Reports = [.. reports] }, default);
        await judged.Task.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
    }

    private async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await _http.GetStringAsync(path));
}

public sealed class DashboardApiOnSqliteTests() : DashboardApiTests(onPostgres: false);

public sealed class DashboardApiOnPostgresTests() : DashboardApiTests(onPostgres: true);
