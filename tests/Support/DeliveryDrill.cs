using System.Text.Json.Nodes;
using Xunit;

namespace Aftershock.Support;

/// <summary>Raises and cancels alerts while every channel fails at random and the monitor is killed, then checks what arrived.</summary>
public sealed class DeliveryDrill : IAsyncDisposable
{
    private const int Places = 3;

    private readonly Random _random = new(8);
    private readonly TempFolder _data = new();
    private readonly Mosquitto _mosquitto = new();
    private readonly MailServer _mail = new();
    private readonly WebhookStandIn _webhook = new();
    private readonly TelegramStandIn _telegram = new();
    private bool _isFaulty = true;

    public async ValueTask DisposeAsync()
    {
        await _webhook.DisposeAsync();
        await _telegram.DisposeAsync();
        _mail.Dispose();
        _mosquitto.Dispose();
        _data.Dispose();
    }

    /// <returns>What happened, in words.</returns>
    public async Task<string> RunAsync(int kills)
    {
        await _mosquitto.StartAsync();
        using var link = new BreakableLink(_mosquitto.Port);
        using var probe = await MqttProbe.ConnectAsync(_mosquitto.Port, "aftershock/alerts/#", "aftershock/notices", "aftershock/status");
        string[] options = ["--config", Settings(), "--mqtt-broker", $"mqtt://127.0.0.1:{link.Port}"];
        _mail.Fails = Fails;
        _webhook.Fails = Fails;
        _telegram.Refusal = _ => Fails() ? """{"ok":false,"error_code":502}""" : null;
        var standing = new string[Places];
        for (var life = 0; life < kills; life++)
        {
            using var doomed = await RunningMonitor.RunAsync(_data.Path, options);
            await Expect.Eventually(() => probe.On("aftershock/status").Contains("online"), "the first subscription");
            var place = Next(Places);
            await probe.PublishAsync("aftershock/events/drill", standing[place] is { } id
                ? $$"""{"id":"{{id}}","deleted":true}"""
                : Synthetic.Message($"{life}", DateTimeOffset.UtcNow, -1, 113 + (5 * place), 6.8));
            standing[place] = standing[place] is null ? $"{life}" : null;

            // The moments of the cut and the kill are the random input here.
            await Task.Delay(Next(300));
            if (Fails())
            {
                link.Cut();
            }

            await Task.Delay(Next(700));
        }

        _isFaulty = false;
        using var monitor = await RunningMonitor.RunAsync(_data.Path, options);
        await probe.PublishAsync("aftershock/events/drill", Synthetic.Message("last", DateTimeOffset.UtcNow, -1, 128, 6.8));
        await monitor.WaitForAsync("notices", x => x["notices"].AsArray().Any(notice => (double)notice["longitude"] == 128));
        await monitor.WaitForAsync("status", status => status["deliveries"].AsArray().All(x => (int)x["waiting"] == 0));
        Assert.Equal(standing.Count(id => id is not null) + 1, (await monitor.GetAsync("alerts"))["alerts"].AsArray().Count);
        return await CheckAsync(monitor, probe);
    }

    private static async Task<List<JsonNode>> ReadAllPagesAsync(RunningMonitor monitor, string list)
    {
        var items = new List<JsonNode>();
        for (var url = $"/api/v1/{list}"; url is not null;)
        {
            var page = JsonNode.Parse(await monitor.Http.GetStringAsync(url));
            items.AddRange(page[list].AsArray());
            url = (string)page["next"];
        }

        return items;
    }

    private int Next(int limit)
    {
        lock (_random)
        {
            return _random.Next(limit);
        }
    }

    private bool Fails() => _isFaulty && Next(10) < 3;

    private string Settings() => _data.Write("settings.json", $$"""
        {
          "regions": { "box": "111,-3,130,1" },
          "smtp": { "host": "127.0.0.1", "port": {{_mail.Port}}, "from": "monitor@example.org" },
          "telegram": { "url": "{{_telegram.Url}}", "token": "{{TelegramStandIn.Token}}" },
          "offices": { "all": { "email": "duty@example.org", "telegram": "-100", "webhooks": "{{_webhook.Url}}" } }
        }
        """);

    private async Task<string> CheckAsync(RunningMonitor monitor, MqttProbe probe)
    {
        var issued = (await ReadAllPagesAsync(monitor, "messages"))
            .Concat(await ReadAllPagesAsync(monitor, "notices"))
            .ToDictionary(x => (string)x["id"], x => (string)x["issuedAt"]);
        await Expect.Eventually(() => Published().DistinctBy(x => (string)x["id"]).Count() >= issued.Count, "the broker to pass all on");

        // A repeat has the same id, and an id never stands for another message.
        foreach (var received in new[] { Published(), _webhook.Accepted.Select(call => call.Json) })
        {
            Assert.Equal(issued.ToHashSet(), [.. received.Select(x => KeyValuePair.Create((string)x["id"], (string)x["issuedAt"]))]);
        }

        Dictionary<string, List<string>> read = new()
        {
            ["email"] = [.. _mail.Accepted.Select(mail => mail.Headers["X-Aftershock-Id"])],
            ["telegram"] = [.. _telegram.Accepted.Select(x => ((string)x["text"]).Split(' ')[^1])],
        };
        var superseded = 0;
        foreach (var (channel, ids) in read)
        {
            Assert.Empty(ids.Except(issued.Keys));
            foreach (var id in issued.Keys.Except(ids))
            {
                var deliveries = (await monitor.GetAsync($"messages/{id}/deliveries"))["deliveries"].AsArray();
                Assert.Contains((string)deliveries.Single(x => ((string)x["destination"]).Contains(channel))["supersededBy"], issued.Keys);
                superseded++;
            }
        }

        var repeats = Published().Count() + _webhook.Accepted.Count + read.Values.Sum(ids => ids.Count) + superseded - (4 * issued.Count);
        return $"{issued.Count} messages to 4 channels: none lost, {repeats} repeated, {superseded} passed over for a later one";

        IEnumerable<JsonNode> Published() =>
            probe.Messages.Where(x => x.Topic != "aftershock/status").Select(x => JsonNode.Parse(x.Payload));
    }
}
