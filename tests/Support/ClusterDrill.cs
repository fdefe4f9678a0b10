using System.Collections.Concurrent;
using System.Diagnostics;
using MQTTnet.Exceptions;
using Xunit;

namespace Aftershock.Support;

/// <summary>
/// Three nodes on real PostgreSQL and mosquitto, through a sequence of earthquakes and one fault after another. A mainshock strikes
/// during each fault, and aftershocks go on throughout.
/// </summary>
public sealed class ClusterDrill : IAsyncDisposable
{
    private const string Region = "region-east";

    private readonly TempFolder _folder = new();
    private readonly Postgres _postgres = new();
    private readonly Mosquitto _broker = new() { IsPersistent = true };
    private readonly WebhookStandIn _webhook = new();
    private readonly UsgsStandIn _usgs = new(TimeProvider.System);
    private readonly string[] _addresses = [.. Enumerable.Range(0, 3).Select(_ => $"127.0.0.1:{LoopbackServer.FreePort()}")];
    private readonly RunningMonitor[] _nodes = new RunningMonitor[3];
    private readonly ConcurrentQueue<string> _acknowledged = new();
    private readonly CancellationTokenSource _over = new();
    private readonly List<string> _results = [];
    private string _settings;
    private int _mainshocks;

    /// <returns>How long after each fault began all was well again.</returns>
    public async Task<string> RunAsync()
    {
        await _broker.StartAsync();
        _settings = _folder.Write("settings.json", $$"""
            {
              "regions": { "west": "100,-2,104,2", "east": "118,-2,134,2" },
              "usgs": { "url": "{{_usgs.Url}}", "pollSeconds": 2, "historyStart": "{{DateTimeOffset.UtcNow.AddDays(-1):O}}" },
              "shaking": { "enabled": false },
              "database": { "connection": "{{await _postgres.NewDatabaseAsync()}}" },
              "mqtt": { "broker": "{{_broker.Url}}" },
              "alerts": { "webhooks": "{{_webhook.Url}}" },
              "cluster": { "nodes": ["{{string.Join("\", \"", _addresses)}}"] }
            }
            """);
        await Task.WhenAll(Enumerable.Range(0, 3).Select(StartAsync));
        await SettledAsync();
        await _nodes[0].WaitForAsync("status", status => status["sources"].AsArray().All(source => (string)source["state"] == "ok"));
        await StrikeAsync();
        var aftershocks = Task.Run(AftershocksAsync);

        var killed = await HolderAsync(Region);
        await SufferAsync("the region's node killed", killed, () => Task.Run(_nodes[killed].Process.Kill));
        await RejoinAsync(killed);

        var frozen = await HolderAsync("alerts");
        await SufferAsync("the alerts' node frozen", frozen, () => _nodes[frozen].Process.SignalAsync("STOP"));
        await _nodes[frozen].Process.SignalAsync("CONT");
        Assert.Equal(1, await _nodes[frozen].Process.ExitCodeAsync());
        await RejoinAsync(frozen);

        await SufferAsync("PostgreSQL down for 3 s", null, CutPostgresAsync);
        await SufferAsync("the broker down for 3 s", null, () => _broker.RestartAsync(TimeSpan.FromSeconds(3)));
        await _over.CancelAsync();
        await aftershocks;
        await CheckAsync();
        return $"{string.Join("; ", _results)}. {_acknowledged.Count} reports and {_mainshocks} alerts, none lost or raised twice";
    }

    public async ValueTask DisposeAsync()
    {
        await _over.CancelAsync();
        Array.ForEach(_nodes, node => node?.Dispose());
        await _postgres.DisposeAsync();
        await _webhook.DisposeAsync();
        await _usgs.DisposeAsync();
        _broker.Dispose();
        _folder.Dispose();
        _over.Dispose();
    }

    private async Task CutPostgresAsync()
    {
        await _postgres.ControlAsync("stop");
        await SendAsync("in the dark", -1.5, 101, 3);
        await Task.Delay(TimeSpan.FromSeconds(3));
        await _nodes[0].WaitForAsync("status", status => status["store"]["error"] is not null);
        await _postgres.ControlAsync("start");
    }

    private async Task StartAsync(int node) => _nodes[node] = await RunningMonitor.RunAsync(
        Path.Combine(_folder.Path, $"{node}"), "--config", _settings, "--node", _addresses[node]);

    private async Task RejoinAsync(int node)
    {
        _nodes[node].Dispose();
        await StartAsync(node);
        await SettledAsync();
    }

    private async Task<Dictionary<string, string>> DutiesAsync(int node) =>
        (await _nodes[node].GetAsync("status"))["cluster"]["duties"].AsObject().ToDictionary(x => x.Key, x => (string)x.Value);

    private async Task<int> HolderAsync(string duty) => Array.IndexOf(_addresses, (await DutiesAsync(0))[duty]);

    /// <summary>Delivery, alerts, two sources and two regions, two to a node.</summary>
    private Task SettledAsync() => Expect.Eventually(
        async () => (await DutiesAsync(0)).CountBy(x => x.Value).Count(x => x.Value == 2) == 3, "the duties to be spread evenly");

    private async Task SufferAsync(string fault, int? lost, Func<Task> strike)
    {
        var timer = Stopwatch.StartNew();
        await strike();
        await StrikeAsync();
        await Expect.Eventually(
            async () => await DutiesAsync((lost + 1) % 3 ?? 0) is { Count: 6 } duties
                && !duties.ContainsValue(_addresses.ElementAtOrDefault(lost ?? -1)),
            "every duty to be taken over");
        _results.Add($"{fault}: {timer.Elapsed.TotalSeconds:F0} s");
    }

    private async Task StrikeAsync()
    {
        await SendAsync($"main {_mainshocks}", 0, 119 + (3.4 * _mainshocks++), 7.2);
        await Expect.Eventually(() => Raised().Count >= _mainshocks, $"the alert for mainshock {_mainshocks}");
    }

    private List<string> Raised() =>
        [.. _webhook.Accepted.Where(call => call.Body.Contains("\"raised\"")).Select(call => call.Id).Distinct()];

    private async Task AftershocksAsync()
    {
        for (var i = 0; !_over.IsCancellationRequested; i++)
        {
            await SendAsync($"after {i}", 0.02 * (i % 5), 119, i % 10 == 0 ? 4.6 : 3.5);
            await Task.Delay(300);
        }
    }

    /// <summary>As a sender must: again and again, until the broker acknowledges it.</summary>
    private async Task SendAsync(string id, double latitude, double longitude, double magnitude)
    {
        var message = Synthetic.Message(id, DateTimeOffset.UtcNow, latitude, longitude, magnitude);
        await Expect.Eventually(TryAsync, "the broker");
        _acknowledged.Enqueue(id);

        async Task<bool> TryAsync()
        {
            try
            {
                using var sender = await MqttProbe.ConnectAsync(_broker.Port);
                await sender.PublishAsync("aftershock/events/net", message).WaitAsync(TimeSpan.FromSeconds(5));
                return true;
            }
            catch (Exception error) when (error is MqttCommunicationException or TimeoutException or OperationCanceledException)
            {
                return false;
            }
        }
    }

    private async Task CheckAsync()
    {
        foreach (var node in _nodes)
        {
            await node.WaitForAsync("events?limit=20000", events =>
                events["features"].AsArray().Select(x => (string)x["properties"]["sourceId"]).Order().SequenceEqual(_acknowledged.Order()));
            await node.WaitForAsync("alerts", alerts => alerts["alerts"].AsArray().Count == _mainshocks);
            await Expect.Eventually(
                async () => Math.Abs((await ExpectedAsync(node) / await ExpectedAsync(_nodes[0])) - 1) < 0.1, "agreement");
        }

        var messages = (await _nodes[0].GetAsync("messages?limit=1000"))["messages"].AsArray();
        Assert.Equal(Raised().Order(), messages.Where(x => (string)x["kind"] == "raised").Select(x => (string)x["id"]).Order());
        Assert.Equal(_mainshocks, Raised().Count);
        Assert.DoesNotContain(messages, x => (string)x["kind"] is "cancelled" or "cleared");

        static async Task<double> ExpectedAsync(RunningMonitor node) =>
            (double)(await node.GetAsync("regions/east/forecast?layers=none"))["expected"];
    }
}
