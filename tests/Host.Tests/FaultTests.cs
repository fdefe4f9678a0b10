using System.Net;
using System.Text.Json.Nodes;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Mqtt;
using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

/// <summary>A machine that goes wrong under a running monitor.</summary>
public sealed class FaultTests : IAsyncLifetime
{
    private readonly SteppingClock _clock = new();
    private readonly TempFolder _folder = new();
    private readonly HttpClient _http = new();
    private readonly List<string> _acknowledged = [];
    private Database _database;
    private MonitorHost _monitor;

    private string DatabasePath => Path.Combine(_folder.Path, Database.FileName);

    public async ValueTask InitializeAsync()
    {
        var settings = new MonitorSettings
        {
            Api = new ApiOptions { Urls = "http://127.0.0.1:0" },
            Mqtt = new MqttOptions { Port = 0 },
            Regions = [Synthetic.Box],
        };
        _database = Database.Open(_folder.Path);
        _monitor = MonitorHost.CreateLive(settings with { Shaking = null, TickPeriod = TimeSpan.FromHours(1) }, _database, _clock);
        await _monitor.StartAsync(default);
        _http.BaseAddress = _monitor.Url;
    }

    public async ValueTask DisposeAsync()
    {
        await _monitor.DisposeAsync();
        _database.Dispose();
        _folder.Dispose();
        _http.Dispose();
    }

    [Fact]
    public async Task A_full_disk_shows_in_the_status_only_what_was_stored_is_acknowledged_and_it_recovers()
    {
        _database.Execute("PRAGMA max_page_count = 1");
        while (await SendAsync($"{_acknowledged.Count} {new string('x', 100)}"))
        {
            Assert.True(_acknowledged.Count < 1000, "the disk never filled");
        }

        await StoreFailsAsync("disk is full");
        _database.Execute("PRAGMA max_page_count = 1000000");
        await RecoversAsync();
    }

    [Fact]
    public async Task So_does_a_database_that_another_program_has_locked()
    {
        using (var other = new SqliteConnection($"Data Source={DatabasePath};Pooling=false"))
        {
            other.Open();
            other.Execute("BEGIN EXCLUSIVE");
            Assert.False(await SendAsync("while locked"));
            await StoreFailsAsync("locked");
        }

        await RecoversAsync();
    }

    [Fact]
    public async Task Damage_is_found_before_anything_needs_the_damaged_page()
    {
        using (var other = new SqliteConnection($"Data Source={DatabasePath};Pooling=false"))
        {
            var page = other.ExecuteScalar<long>("SELECT rootpage FROM sqlite_schema WHERE name = 'actions_by_alert'");
            other.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
            using var file = new FileStream(DatabasePath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            file.Position = (page - 1) * 4096;
            file.Write([.. Enumerable.Repeat((byte)0xAB, 4096)]);
        }

        var status = await StatusAsync(x => x["troubles"].ToJsonString().Contains("damaged"));
        Assert.Contains("damaged", (string)status["store"]["error"]);
    }

    [Theory]
    [InlineData(3600)]
    [InlineData(-86_400)]
    public async Task A_step_of_the_clock_is_told_and_reports_are_still_taken(int seconds)
    {
        Assert.Null((await StatusAsync(_ => true))["clockStep"]);
        _clock.Offset = TimeSpan.FromSeconds(seconds);
        var status = await StatusAsync(x => x["troubles"].ToJsonString().Contains("clock stepped"));

        Assert.Equal(seconds, (int)status["clockStep"]["seconds"]);
        await RecoversAsync();
    }

    private async Task<bool> SendAsync(string id)
    {
        using var sender = await MqttProbe.ConnectAsync(_monitor.Mqtt.Address.Port);
        var message = Synthetic.Message(id, _clock.GetUtcNow().AddMinutes(-_acknowledged.Count), -1, 121, 3);
        var isAcknowledged = await Record.ExceptionAsync(() => sender.PublishAsync("aftershock/events/net", message)) is null;
        _acknowledged.AddRange(isAcknowledged ? [id] : []);
        return isAcknowledged;
    }

    private async Task StoreFailsAsync(string cause)
    {
        Assert.Contains(cause, (string)JsonNode.Parse(await _http.GetStringAsync("api/v1/status"))["store"]["error"]);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await _http.GetAsync("readyz")).StatusCode);
        Assert.Contains("aftershock_store_failing 1", await _http.GetStringAsync("metrics"));
    }

    private async Task RecoversAsync()
    {
        await StatusAsync(status => status["store"]["error"] is null);
        Assert.True(await SendAsync("afterwards"));
        var events = JsonNode.Parse(await _http.GetStringAsync("api/v1/events"))["features"].AsArray();
        Assert.Equal(_acknowledged.Order(), events.Select(x => (string)x["properties"]["sourceId"]).Order());
    }

    private async Task<JsonNode> StatusAsync(Func<JsonNode, bool> condition)
    {
        JsonNode status = null;
        await Expect.Eventually(
            async () =>
            {
                _clock.Advance(TimeSpan.FromSeconds(2));
                return condition(status = JsonNode.Parse(await _http.GetStringAsync("api/v1/status")));
            },
            "the status");
        return status;
    }

    /// <summary>Its wall time can jump while its timers and its monotonic time go on.</summary>
    private sealed class SteppingClock : TimeProvider
    {
        private readonly FakeTimeProvider _steady = new(Synthetic.Start);

        public TimeSpan Offset { get; set; }

        public override long TimestampFrequency => _steady.TimestampFrequency;

        public void Advance(TimeSpan span) => _steady.Advance(span);

        public override DateTimeOffset GetUtcNow() => _steady.GetUtcNow() + Offset;

        public override long GetTimestamp() => _steady.GetTimestamp();

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
            _steady.CreateTimer(callback, state, dueTime, period);
    }
}
